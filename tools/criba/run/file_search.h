// Searching one file and reporting on it.
//
// Each chunk takes up to four stages. Selecting and formatting run in parallel. Between them, an
// ordered stage settles what depends on earlier chunks (-m and context), and the last one writes.
#pragma once

#include <criba/chunks.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/output.h"
#include "print/json_printer.h"
#include "print/text_printer.h"
#include "run/stopwatch.h"
#include "select/context.h"
#include "select/query.h"
#include "select/selection.h"
#include "select/tally.h"

namespace criba::command {

struct FileLabel {
  std::string name;
  bool shown = false;          // Whether lines start with the name.
  uint64_t size = UINT64_MAX;  // If it is known.
};

class FileSearch {
 public:
  // Sees each chunk in order, after its results, and returns false to give up the search.
  using Observer = std::function<bool(const Chunk&)>;

  FileSearch(const Settings& settings, const Query& query, FileLabel label, Output& out);

  // From now on, it selects no more than `lines` more.
  void Limit(uint64_t lines) { remaining_ = std::min(remaining_, lines); }

  // Searches `text`. A further call takes its text to be the lines that come next.
  std::optional<ScanError> Scan(const Source& text, const ScanOptions& options,
                                const Observer& observe);
  // Prints what comes after a file's lines.
  Tally Finish();

  // Whether more text could change the results.
  [[nodiscard]] bool wants_more() const { return remaining_ > 0 || context_.owes_lines(); }
  [[nodiscard]] uint64_t selected() const { return tally_.lines; }
  // The offset just past the last line that -m let through.
  [[nodiscard]] std::optional<uint64_t> limit_offset() const { return limit_offset_; }

 private:
  // A chunk on its way through the stages.
  struct alignas(64) Job {
    Chunk chunk;  // Placed in the whole file, and without a byte-order mark.
    Selection selection;
    Margin margin;
    Output formatted;
    bool not_utf8 = false;
    size_t matches = 0;
    std::optional<uint64_t> withheld;  // The first NUL in a selected line.

    // If so, it is formatted straight to the output, so as not to be copied.
    [[nodiscard]] bool has_long_line() const {
      const auto is_long = [](std::string_view text) { return text.size() >= kLongChunk; };
      return is_long(chunk.text) || std::ranges::any_of(margin.before, is_long);
    }
  };

  void SkipIfBinary(std::string_view head);
  void Select(const Chunk& chunk, Job& job) const;
  bool Settle(const Chunk& chunk, Job& job);
  void CountPatterns(const Selection& selection);
  void Format(Job& job, Output& out) const;
  void Write(Job& job);

  const Settings& settings_;
  const Query& query_;
  FileLabel label_;
  Output& out_;
  Selector selector_;
  ContextTracker context_;
  TextPrinter text_;
  JsonPrinter json_;
  std::string group_separator_;
  std::vector<Job> jobs_;
  Stopwatch stopwatch_{settings_.stats};

  uint64_t remaining_;
  uint64_t earlier_bytes_ = 0;  // What earlier calls of Scan took.
  uint64_t earlier_lines_ = 0;
  uint64_t last_line_ = 0;
  std::optional<uint64_t> limit_offset_;
  std::optional<uint64_t> withheld_;
  std::atomic<bool> check_utf8_;
  bool begun_ = false;
  Tally tally_;
};

}  // namespace criba::command
