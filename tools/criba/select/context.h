// Lines of context, across the edges of chunks. In order, ContextTracker gives each chunk its
// Margin, at a cost that does not depend on the chunk's size. With that, ShownLines lists what any
// chunk prints, on any thread.
#pragma once

#include <criba/chunks.h>
#include <criba/lines.h>

#include <deque>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "settings/settings.h"
#include "text/line_edges.h"

namespace criba::command {

// What a chunk needs to know of those before it.
struct Margin {
  std::vector<std::string> before;  // The lines to show that end where the chunk starts.
  size_t after = 0;                 // How many lines are still owed to an earlier selected one.
  uint64_t shown_end = UINT64_MAX;  // The offset just past the last line shown.
};

class ContextTracker {
 public:
  explicit ContextTracker(const Settings& settings)
      : print_(settings.print),
        terminator_(settings.match.format.terminator),
        withholds_(settings.binary != Binary::kPrint) {}

  Margin Advance(const Chunk& chunk, std::span<const Span> selected);
  [[nodiscard]] bool owes_lines() const { return after_ > 0; }

 private:
  const PrintSettings& print_;
  char terminator_;
  bool withholds_;                   // Lines that hold a NUL.
  std::deque<std::string> unshown_;  // The last few lines, if they have not been shown.
  size_t after_ = 0;
  uint64_t shown_end_ = UINT64_MAX;
};

struct ShownLine {
  std::string_view whole;  // With the terminator, if there is one.
  std::string_view text;   // Without.
  uint64_t offset = 0;
  uint64_t number = 0;
  bool selected = false;
  bool starts_group = false;  // The line before it is not shown.
};

// Moves `start`, a line's start or the text's end, back by up to `lines` lines but not past
// `floor`. Gives the number of lines that it fell short by.
size_t StepBack(std::string_view text, size_t& start, size_t lines, size_t floor, char terminator);

// Calls `show` for each selected line and each line of context, in order. It says whether it
// printed the line, since one that is withheld leaves a gap.
template <class Show>
void ShownLines(const Chunk& chunk, std::span<const Span> selected, const Margin& margin,
                const Settings& settings, Show show) {
  const char terminator = settings.match.format.terminator;
  const std::string_view text = chunk.text;
  ShownLine line{.whole = {},
                 .text = {},
                 .offset = chunk.offset,
                 .number = chunk.first_line - margin.before.size()};
  uint64_t shown_end = margin.shown_end;
  const auto emit = [&](std::string_view whole, bool is_selected) {
    line.whole = whole;
    line.text = whole.substr(0, whole.size() - (whole.back() == terminator ? 1 : 0));
    line.selected = is_selected;
    line.starts_group = line.offset != shown_end;
    if (show(line)) shown_end = line.offset + whole.size();
    line.offset += whole.size();
    ++line.number;
  };
  for (const std::string& earlier : margin.before) line.offset -= earlier.size();
  for (const std::string& earlier : margin.before) emit(earlier, false);

  size_t at = 0;
  const auto emit_through = [&](size_t end, bool is_selected) {
    const std::string_view whole = text.substr(at, end + 1 - at);
    emit(whole, is_selected);
    at += whole.size();
  };
  const auto emit_context = [&](size_t lines, size_t limit) {
    for (; lines > 0 && at < limit; --lines) emit_through(LineEnd(text, at, terminator), false);
  };
  size_t after = margin.after;
  for (const Span span : selected) {
    emit_context(std::exchange(after, settings.print.after), span.start);
    size_t start = span.start;
    if (settings.print.before > 0) StepBack(text, start, settings.print.before, at, terminator);
    if (start > at) {
      if (settings.scan.number_lines) {
        line.number += CountLineEnds(text.substr(at, start - at), terminator);
      }
      line.offset = chunk.offset + start;
      at = start;
    }
    emit_context(SIZE_MAX, span.start);
    emit_through(span.end, true);
  }
  emit_context(after, text.size());
}

}  // namespace criba::command
