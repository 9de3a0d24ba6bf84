#include "engine/plan/mixed_line_searcher.h"

#include <algorithm>

namespace criba::detail {

void MixedLineSearcher::Enter(size_t pattern, std::string_view text) {
  Searcher& searcher = finder_.searcher_of(pattern);
  const size_t first_mark = starts_.size();
  starts_.resize(first_mark + text.size() + 1);
  SetMatcher& backward = searcher.verifier().set_matcher(Direction::kBackward);
  for (backward.Start(text, text.size(), 0, false); backward.NextEnd();) {
    starts_[first_mark + backward.end()] = true;
  }
  searcher.Begin(text);
  runners_.push_back({&searcher, pattern, first_mark, text.size() + 1});
}

std::optional<Match> MixedLineSearcher::Next(size_t from) {
  size_t start = kNoLimit;
  for (Runner& runner : runners_) {
    size_t& next = runner.next_start = std::max(runner.next_start, from);
    while (next < runner.positions && !starts_[runner.first_mark + next]) ++next;
    if (next < runner.positions) start = std::min(start, next);
  }
  std::optional<Match> best;
  for (const Runner& runner : runners_) {
    if (runner.next_start != start || !runner.searcher->Find(start, {})) continue;
    const size_t end = runner.searcher->outcome().end;
    if (!best || end > best->end) best = {start, end, runner.pattern};
    if (!finder_.plan().patterns().options().longest) break;
  }
  return best;
}

void MixedLineSearcher::FindAll(const LineBuffer& buffer, Span line, std::vector<Match>& matches) {
  runners_.clear();
  starts_.clear();
  for (const bool names_cr : {false, true}) {
    const std::string_view text = buffer.Visible(line, names_cr);
    finder_.Which(text, matching_);
    for (const size_t pattern : matching_) {
      if (finder_.plan().pattern(pattern).names_cr == names_cr) Enter(pattern, text);
    }
  }
  std::ranges::sort(runners_, {}, &Runner::pattern);
  size_t from = 0;
  size_t last_end = kNoLimit;
  while (const std::optional<Match> match = Next(from)) {
    if (match->size() > 0 || match->end != last_end) {
      matches.push_back({line.start + match->start, line.start + match->end, match->pattern});
    }
    last_end = match->end;
    from = match->end + (match->size() == 0 ? 1 : 0);
  }
}

}  // namespace criba::detail
