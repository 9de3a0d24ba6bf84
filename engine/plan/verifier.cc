#include "engine/plan/verifier.h"

#include <algorithm>

namespace criba::detail {
namespace {

// A step of the backtracker takes about as long as a byte takes the DFA, and starting the DFA about
// as long as a dozen. For groups, the DFA would need the backtracker afterwards anyway.
constexpr int64_t kStepsPerQuery = 16;
constexpr int64_t kFactorForGroups = 4;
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

inline bool Verifier::TryBacktracking(Query& query, GroupSpans groups, Outcome& outcome) {
  if (!automatic_ || wary_ || credit_.steps < 0) return false;
  const BacktrackProgram* code = program_.backtrack_program(groups.size() > 1);
  if (code == nullptr) return false;
  credit_.per_byte = groups.size() > 1 ? kFactorForGroups : 1;
  credit_.steps = std::min(credit_.steps + kStepsPerQuery * credit_.per_byte, kMaxSavedSteps);
  credit_.paid_to = std::max(credit_.paid_to, query.from);
  outcome = workspace_.backtracker.Find(*code, query, groups, credit_);
  if (credit_.steps < 0 || outcome.kind == Outcome::Kind::kGaveUp)
    credit_.steps = -kBytesBeforeRetry;
  Note(outcome.kind != Outcome::Kind::kGaveUp ? Path::kBacktracker : Path::kBacktrackerGivesUp);
  if (outcome.kind != Outcome::Kind::kGaveUp) return true;
  query.from = outcome.start;
  return false;
}

void Verifier::EarnByDfa(size_t from, size_t examined) {
  if (credit_.steps >= 0) return;
  credit_.steps += static_cast<int64_t>(examined - std::min(from, examined)) + 1;
  if (credit_.steps >= 0) credit_.steps = kStepsToRetry;
}

Outcome Verifier::FindByPikeVm(const Query& query, GroupSpans groups) {
  return workspace_.pike_vm.Find(program_.nfa(), program_.tree().longest, query, groups);
}

Outcome Verifier::TestBySets(const Query& query) {
  SetMatcher& matcher = set_matcher();
  matcher.Start(query.text, query.from, query.end, query.anchored);
  Note(Path::kSetDfa);
  const bool found = matcher.NextEnd(query.last_start);
  EarnByDfa(query.from, matcher.position());
  return {.kind = found ? Outcome::Kind::kFound : Outcome::Kind::kNone,
          .start = !found && query.anchored ? query.from + 1 : matcher.rested(),
          .examined = matcher.position()};
}

Outcome Verifier::Test(const Query& query) {
  if (program_.engine() == Engine::kReference) return FindByPikeVm(query, {});
  Query rest = query;
  Outcome outcome;
  return TryBacktracking(rest, {}, outcome) ? outcome : TestBySets(rest);
}

// The match is known to be the leftmost one, so it starts as early as any that ends where it does.
size_t Verifier::StartOfMatch(const Query& query, size_t end) {
  const Shape& shape = program_.tree().shape;
  if (shape.min == shape.max) return end - shape.min;
  SetMatcher& matcher = set_matcher(Direction::kBackward);
  matcher.Start(query.text, end, query.from, true);
  Note(Path::kReverseDfa);
  size_t start = end;
  while (matcher.NextEnd()) start = matcher.end();
  return start;
}

Outcome Verifier::FindByDfa(Query query) {
  if (span_dfa_ == nullptr) {
    span_dfa_ = std::make_unique<SpanDfa>(program_.nfa(), program_.alphabet(),
                                          program_.tree().longest, workspace_.budget);
  }
  if (bytes_to_screen_ > 0 && !wary_) {
    Note(Path::kScreenedDfa);
    const Outcome screened = TestBySets(query);
    bytes_to_screen_ -= std::min(bytes_to_screen_, screened.examined - query.from + 1);
    if (!screened.found()) return screened;
    if (!query.anchored) query.from = screened.start;
  }
  Note(wary_ ? Path::kDoomedThreads : Path::kSpanDfa);
  Outcome outcome = span_dfa_->Find(query, wary_);
  if (span_dfa_->Thrashed()) bytes_to_screen_ = kBytesToScreen;
  EarnByDfa(query.from, outcome.examined);
  if (!outcome.found()) {
    if (query.anchored) outcome.start = query.from + 1;
    return outcome;
  }
  if (outcome.start == Span::kUnset) outcome.start = StartOfMatch(query, outcome.end);

  read_again_ += outcome.examined - outcome.end;
  furthest_ = std::max(furthest_, outcome.examined);
  if (!wary_ && read_again_ > 4 * (furthest_ - begin_) + 64) {
    wary_ = true;
    span_dfa_->Forget();
  }
  return outcome;
}

Outcome Verifier::Find(const Query& query, GroupSpans groups) {
  Query rest = query;
  Outcome outcome;
  if (!program_.tree().longest && TryBacktracking(rest, groups, outcome)) return outcome;
  if (program_.engine() == Engine::kReference) return FindByPikeVm(query, groups);
  if (program_.engine() == Engine::kBitNfa) {
    outcome = TestBySets(query);
    if (outcome.found() && !query.anchored) rest.from = outcome.start;
    return outcome.found() ? FindByPikeVm(rest, groups) : outcome;
  }
  outcome = FindByDfa(rest);
  if (outcome.found() && groups.size() > 1) Cover(query.text, outcome.start, outcome.end, groups);
  if (outcome.found() && groups.size() == 1) groups[0] = {outcome.start, outcome.end};
  return outcome;
}

Outcome Verifier::Cover(std::string_view text, size_t start, size_t end, GroupSpans groups) {
  const Query query = {text, start, start, end, true, true};
  const bool with_groups = groups.size() > 1;
  if (const BacktrackProgram* code =
          automatic_ ? program_.backtrack_program(with_groups) : nullptr) {
    Credit credit = {kMaxSavedSteps, with_groups ? kStepsPerPikeByte : 2, start};
    const Outcome outcome = workspace_.backtracker.Find(*code, query, groups, credit);
    if (outcome.kind != Outcome::Kind::kGaveUp) return outcome;
  }
  if (with_groups) Note(Path::kPikeGroups);
  if (with_groups || program_.engine() == Engine::kReference) return FindByPikeVm(query, groups);

  SetMatcher& matcher = set_matcher();
  matcher.Start(text, start, end, true);
  while (matcher.NextEnd()) {
    if (matcher.end() != end) continue;
    if (!groups.empty()) groups[0] = {start, end};
    return {Outcome::Kind::kFound, static_cast<uint32_t>(matcher.labels()[0]), start, end, end};
  }
  return {};
}

}  // namespace criba::detail
