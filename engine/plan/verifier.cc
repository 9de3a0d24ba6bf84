#include "engine/plan/verifier.h"

#include <algorithm>

namespace criba::detail {
namespace {

// A step of the backtracker takes about as long as two bytes take the DFA, and starting the DFA
// about as long as a few steps. For groups, the DFA would need the backtracker afterwards anyway.
constexpr int64_t kStepsPerQuery = 6;
constexpr int64_t kLenience = 8;
constexpr int64_t kMaxSavedSteps = 4000;
// After the backtracker gives up, the DFA reads this much before it gets kStepsToRetry more.
constexpr int64_t kBytesBeforeRetry = 16 << 10;
constexpr int64_t kStepsToRetry = 400;
// A byte takes the Pike VM at least this many of those steps.
constexpr int64_t kStepsPerPikeByte = 32;
// After the DFA for spans thrashes, the one for sets looks first, over this much text.
constexpr size_t kBytesToScreen = size_t{16} << 20;

}  // namespace

SetMatcher& Verifier::set_matcher(Direction direction) {
  auto& matcher = set_matchers_[static_cast<size_t>(direction)];
  if (matcher == nullptr) {
    matcher = std::make_unique<SetMatcher>(program_.bit_nfa(direction), workspace_.budget,
                                           program_.engine() != Engine::kBitNfa);
  }
  return *matcher;
}

inline Verdict Verifier::TryBacktracking(Query& query, GroupSpans groups, Outcome& outcome) {
  if (credit_.steps < 0 || !automatic_ || wary_) return Verdict::kGaveUp;
  const BacktrackProgram* code = program_.backtrack_program(groups.size() > 1);
  if (code == nullptr) return Verdict::kGaveUp;
  const bool lenient = lenient_ || groups.size() > 1;
  credit_.per_two_bytes = lenient ? 2 * kLenience : 1;
  credit_.steps =
      std::min(credit_.steps + kStepsPerQuery * (lenient ? kLenience : 1), kMaxSavedSteps);
  credit_.paid_to = std::max(credit_.paid_to, query.from);
  const Verdict verdict = workspace_.backtracker.Find(*code, query, groups, credit_, outcome);
  if (credit_.steps < 0 || verdict == Verdict::kGaveUp) {
    credit_.steps = -kBytesBeforeRetry;
    if (verdict == Verdict::kGaveUp) query.from = outcome.start;
  }
  Note(verdict == Verdict::kGaveUp ? Path::kBacktrackerGivesUp : Path::kBacktracker);
  return verdict;
}

inline void Verifier::EarnByDfa(size_t from, size_t examined) {
  const auto bytes = static_cast<int64_t>(examined - from) + 1;
  dfa_bytes_ += bytes;
  if (credit_.steps >= 0) return;
  credit_.steps += bytes;
  if (credit_.steps >= 0) credit_.steps = kStepsToRetry;
}

bool Verifier::FindByPikeVm(const Query& query, GroupSpans groups, Outcome& outcome) {
  return workspace_.pike_vm.Find(program_.nfa(), program_.tree().longest, query, groups, outcome);
}

// With a match, too, sets the outcome's `start` to where none starts earlier.
bool Verifier::TestBySets(const Query& query, Outcome& outcome) {
  Note(Path::kSetDfa);
  SetMatcher& matcher = set_matcher();
  matcher.Start(query.text, query.from, query.end, query.anchored);
  const bool found = matcher.NextEnd(query.last_start);
  outcome.examined = matcher.position();
  outcome.start = query.anchored ? query.from + (found ? 0 : 1) : matcher.rested();
  EarnByDfa(query.from, outcome.examined);
  return found;
}

bool Verifier::Test(Query& query, Outcome& outcome) {
  const Verdict verdict = TryBacktracking(query, {}, outcome);
  if (verdict != Verdict::kGaveUp) return verdict == Verdict::kFound;
  return program_.engine() == Engine::kReference ? FindByPikeVm(query, {}, outcome)
                                                 : TestBySets(query, outcome);
}

// The match is known to be the leftmost one, so it starts as early as any that ends where it does.
size_t Verifier::StartOfMatch(const Query& query, size_t end) {
  const Shape& shape = program_.tree().shape;
  if (shape.min == shape.max) return end - shape.min;
  Note(Path::kReverseDfa);
  SetMatcher& matcher = set_matcher(Direction::kBackward);
  matcher.Start(query.text, end, query.from, true);
  size_t start = end;
  while (matcher.NextEnd()) start = matcher.end();
  return start;
}

inline bool Verifier::FindByDfa(Query& query, Outcome& outcome) {
  if (span_dfa_ == nullptr) {
    span_dfa_ = std::make_unique<SpanDfa>(program_.nfa(), program_.alphabet(),
                                          program_.tree().longest, workspace_.budget);
  }
  if (bytes_to_screen_ > 0 && !wary_) {
    Note(Path::kScreenedDfa);
    const bool any = TestBySets(query, outcome);
    bytes_to_screen_ -= std::min(bytes_to_screen_, outcome.examined - query.from + 1);
    if (!any) return false;
    query.from = outcome.start;
  }
  Note(wary_ ? Path::kDoomedThreads : Path::kSpanDfa);
  const bool found = span_dfa_->Find(query, wary_, outcome);
  if (span_dfa_->Thrashed()) bytes_to_screen_ = kBytesToScreen;
  EarnByDfa(query.from, outcome.examined);
  if (!found) return false;
  if (outcome.start == Span::kUnset) outcome.start = StartOfMatch(query, outcome.end);

  read_again_ += outcome.examined - outcome.end;
  furthest_ = std::max(furthest_, outcome.examined);
  if (!wary_ && read_again_ > 4 * (furthest_ - begin_) + 64) {
    wary_ = true;
    span_dfa_->Forget();
  }
  return true;
}

size_t Verifier::FillByDfa(Query& query, std::span<Match> matches) {
  const bool backtracks = credit_.steps >= 0 && !program_.tree().longest &&
                          program_.backtrack_program(false) != nullptr;
  if (span_dfa_ == nullptr || backtracks || wary_ || bytes_to_screen_ > 0) return 0;
  const size_t from = query.from;
  const size_t count = span_dfa_->FindPlain(query, matches);
  EarnByDfa(from, query.from);
  return count;
}

// The bit NFA has no priorities, so it can only tell the Pike VM where to start.
bool Verifier::FindAsForced(Query& query, GroupSpans groups, Outcome& outcome) {
  if (program_.engine() == Engine::kBitNfa) {
    if (!TestBySets(query, outcome)) return false;
    query.from = outcome.start;
  }
  return FindByPikeVm(query, groups, outcome);
}

bool Verifier::Find(Query& query, GroupSpans groups, Outcome& outcome) {
  if (!program_.tree().longest) {
    const Verdict verdict = TryBacktracking(query, groups, outcome);
    if (verdict != Verdict::kGaveUp) return verdict == Verdict::kFound;
  }
  if (!automatic_ && program_.engine() != Engine::kLazyDfa) {
    return FindAsForced(query, groups, outcome);
  }
  if (!FindByDfa(query, outcome)) return false;
  if (groups.size() == 1) groups[0] = {outcome.start, outcome.end};
  if (Outcome same; groups.size() > 1) Cover(query.text, outcome.start, outcome.end, groups, same);
  return true;
}

bool Verifier::Cover(std::string_view text, size_t start, size_t end, GroupSpans groups,
                     Outcome& outcome) {
  const Query query = {text, start, start, end, true, true};
  const bool with_groups = groups.size() > 1;
  if (const BacktrackProgram* code =
          automatic_ ? program_.backtrack_program(with_groups) : nullptr) {
    Credit credit = {.steps = kMaxSavedSteps,
                     .per_two_bytes = 2 * (with_groups ? kStepsPerPikeByte : 2),
                     .paid_to = start};
    const Verdict verdict = workspace_.backtracker.Find(*code, query, groups, credit, outcome);
    if (verdict != Verdict::kGaveUp) return verdict == Verdict::kFound;
  }
  if (with_groups) Note(Path::kPikeGroups);
  if (with_groups || program_.engine() == Engine::kReference) {
    return FindByPikeVm(query, groups, outcome);
  }

  SetMatcher& matcher = set_matcher();
  matcher.Start(text, start, end, true);
  while (matcher.NextEnd()) {
    if (matcher.end() != end) continue;
    if (!groups.empty()) groups[0] = {start, end};
    return outcome.Found(start, end, static_cast<uint32_t>(matcher.labels()[0]));
  }
  return false;
}

}  // namespace criba::detail
