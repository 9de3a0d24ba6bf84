#include "select/context.h"

#include <iterator>

namespace criba::command {

size_t StepBack(std::string_view text, size_t& start, size_t lines, size_t floor, char terminator) {
  for (; lines > 0 && start > floor; --lines) start = LineStart(text, start - 1, terminator);
  return lines;
}

Margin ContextTracker::Advance(const Chunk& chunk, std::span<const Span> selected) {
  const std::string_view text = chunk.text;
  const auto next_line = [&](size_t at) {
    return std::min(LineEnd(text, at, terminator_) + 1, text.size());
  };
  Margin margin{{}, after_, shown_end_};

  size_t shown = 0;
  if (!selected.empty()) {
    size_t start = selected.front().start;
    const size_t wanted =
        std::min(StepBack(text, start, print_.before, 0, terminator_), unshown_.size());
    std::move(unshown_.end() - static_cast<ptrdiff_t>(wanted), unshown_.end(),
              std::back_inserter(margin.before));
    unshown_.clear();
    shown = next_line(selected.back().end);
    after_ = print_.after;
  }
  for (; after_ > 0 && shown < text.size(); --after_) shown = next_line(shown);
  if (shown > 0 && print_.group_separator) {
    const size_t last = LineStart(text, shown - 1, terminator_);
    if (!withholds_ || !HoldsNul(text.substr(last, shown - last))) {
      shown_end_ = chunk.offset + shown;
    }
  }

  size_t start = text.size();
  StepBack(text, start, print_.before, shown, terminator_);
  for (; start < text.size(); start += unshown_.back().size()) {
    if (unshown_.size() == print_.before) unshown_.pop_front();
    unshown_.emplace_back(text.substr(start, next_line(start) - start));
  }
  return margin;
}

}  // namespace criba::command
