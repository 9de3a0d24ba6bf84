#include "engine/plan/mixed_line_searcher.h"

namespace criba::detail {

void MixedLineSearcher::Advance(Runner& runner, size_t from) {
  runner.next.start = runner.searcher->Find(from, {}) ? runner.searcher->outcome().start : kNoLimit;
  runner.next.end = runner.searcher->outcome().end;
}

bool MixedLineSearcher::Beats(const Match& a, const Match& b) const {
  if (a.start != b.start) return a.start < b.start;
  const bool by_size = finder_.plan().patterns().options().longest && a.end != b.end;
  return by_size ? a.end > b.end : a.pattern < b.pattern;
}

// A runner whose match was overlapped is searched again only if it could win, since a long match
// that keeps losing to short ones would take quadratic time.
MixedLineSearcher::Runner* MixedLineSearcher::Leader(size_t from) {
  Runner* leader = nullptr;
  const auto enter = [&](Runner& runner) {
    if (runner.next.start == kNoLimit) return;
    if (leader == nullptr || Beats(runner.next, leader->next)) leader = &runner;
  };
  for (Runner& runner : runners_) {
    if (runner.next.start >= from) enter(runner);
  }
  for (Runner& runner : runners_) {
    if (runner.next.start >= from) continue;
    if (leader != nullptr) {
      const bool wins_tie =
          Beats({leader->next.start, kNoLimit, runner.next.pattern}, leader->next);
      const size_t limit = leader->next.start + (wins_tie ? 1 : 0);
      runner.searcher->Aim(runner.text, from, runner.text.size(), false);
      if (limit <= from || !runner.searcher->Verify<false>(from, limit - 1)) continue;
    }
    runner.searcher->Begin(Input(runner.text).Within(from));
    Advance(runner, from);
    enter(runner);
  }
  return leader;
}

void MixedLineSearcher::FindAll(const LineBuffer& buffer, Span line, std::vector<Match>& matches) {
  runners_.clear();
  for (const bool names_cr : {false, true}) {
    const std::string_view text = buffer.Visible(line, names_cr);
    finder_.Which(text, matching_);
    for (const size_t pattern : matching_) {
      if (finder_.plan().pattern(pattern).names_cr != names_cr) continue;
      runners_.push_back({&finder_.searcher_of(pattern), text, {.pattern = pattern}});
      runners_.back().searcher->Begin(text);
      Advance(runners_.back(), 0);
    }
  }
  size_t from = 0;
  size_t last_end = kNoLimit;
  while (Runner* leader = Leader(from)) {
    const Match match = leader->next;
    if (match.size() > 0 || match.end != last_end) {
      matches.push_back({line.start + match.start, line.start + match.end, match.pattern});
    }
    last_end = match.end;
    from = match.end + (match.size() == 0 ? 1 : 0);
    Advance(*leader, from);
  }
}

}  // namespace criba::detail
