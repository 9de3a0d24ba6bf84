#include "engine/plan/searcher.h"

#include <algorithm>

namespace criba::detail {
namespace {

// How far the verifier goes on its own before the shortcuts get another chance.
constexpr size_t kVerifierStretch = 4096;

}  // namespace

void Searcher::Begin(const Input& input, size_t last_start) {
  const std::string_view text(input.text.data(), input.text.size());
  begin_ = input.window.start;
  Aim(text, begin_, input.window.end, input.anchored);
  last_start_ = std::min(last_start, query_.end);
  found_ = 0;
  if (begin_ > last_start_) return;
  const std::string_view window(text.data(), query_.end);
  if (query_.anchored) return shortcuts_.Prepare(window.substr(begin_, Sample::kMinText - 1));
  if (shape_.ends_text && program_.engine() == Engine::kAuto) {
    begin_ = program_.reach().Back(window, begin_, query_.end);
    if (begin_ > last_start_) return;
  }
  if (query_.end - begin_ <= StreamBlock::kMaxShort &&
      shortcuts_.LoadShort(text, begin_, query_.end)) {
    return verifier_.Note(Path::kStreamsShort);
  }
  shortcuts_.Begin(window, begin_, last_start_);
}

bool Searcher::Cover(std::string_view text, Span window, GroupSpans groups) {
  if (window.size() < shape_.min || window.size() > shape_.max) return false;
  if (utf8_ && !(IsCharBoundary(text, window.start) && IsCharBoundary(text, window.end))) {
    return false;
  }
  return verifier_.Cover(text, window.start, window.end, groups, outcome_);
}

template <bool kSpan>
[[gnu::always_inline]] inline bool Searcher::FollowScout(Scout& scout, size_t from,
                                                         GroupSpans groups) {
  const Trail& trail = scout.trail();
  const size_t gap = trail.reach.total().min;
  const Picos rival_cost = shortcuts_.RivalCost(query_.end - from);
  const Scout::Lead lead = scout.Next(from + gap, rival_cost, [&](size_t start, size_t end) {
    return trail.proof.LooksHold(program_.tree().units, query_.text, start, end);
  });
  if (lead.kind == Scout::Lead::Kind::kNone) return outcome_.NoneBefore(query_.end + 1);
  const size_t first = trail.reach.Back({query_.text.data(), query_.end}, from, lead.at);
  if (lead.kind == Scout::Lead::Kind::kResting) {
    verifier_.Note(Path::kSieveRests);
    scout.RestFor(lead.at - first);
    return outcome_.NoneBefore(first);
  }
  if (trail.proof.of >= (kSpan ? Proof::Of::kSpan : Proof::Of::kMatch) && groups.size() <= 1) {
    verifier_.Note(Path::kSieveProves);
    const size_t end = lead.at + lead.length;
    if (!groups.empty()) groups[0] = {lead.at, end};
    return outcome_.Found(lead.at, outcome_.examined = end, program_.tree().branches[0].label);
  }
  verifier_.Note(trail.witness ? Path::kSieveWitnesses : Path::kSieveLeads);
  const Picos before = verifier_.cost();
  const bool found = Verify<kSpan>(first, lead.at - gap, groups);
  // The sieve's rivals too would have to follow a match from its start to its end.
  scout.Charge((verifier_.cost() - before) / (found ? 4 : 1));
  return found;
}

template <bool kSpan>
inline bool Searcher::FollowStreams(StreamMatcher& streams, size_t from, GroupSpans groups) {
  const size_t start = streams.NextStart(from);
  if (start == kNoLimit) return outcome_.NoneBefore(streams.settled());
  if (!kSpan && !streams.open()) return true;
  if (streams.can_walk() && streams.Walk(groups, outcome_)) {
    verifier_.Note(Path::kStreamsWalk);
    return true;
  }
  verifier_.Note(streams.can_walk() ? Path::kStreamsUnsure : Path::kStreamsStart);
  return Verify<kSpan>(start, start, groups);
}

template <bool kSpan>
[[gnu::always_inline]] inline bool Searcher::Search(size_t from, GroupSpans groups) {
  if (query_.anchored || verifier_.wary()) return Verify<kSpan>(from, query_.end, groups);
  for (from = std::max(from, begin_); from <= last_start_ && Align(from); from = outcome_.start) {
    bool found = false;
    if (StreamMatcher* streams = shortcuts_.Loaded(from)) {
      found = FollowStreams<kSpan>(*streams, from, groups);
    } else if (Scout* scout = shortcuts_.scout()) {
      found = FollowScout<kSpan>(*scout, from, groups);
    } else if (shortcuts_.MayLoad() &&
               shortcuts_.LoadText(query_.text, from, query_.end, begin_, found_)) {
      if (shortcuts_.Loaded(from)->open()) verifier_.Note(Path::kStreamsOpen);
      outcome_.start = from;
    } else {
      if (shortcuts_.paused()) verifier_.Note(Path::kStreamsRefuse);
      found = Verify<kSpan>(from, std::min(last_start_, from + kVerifierStretch), groups);
      shortcuts_.Rested((found ? outcome_.examined : outcome_.start) - from + 1);
    }
    if (found) {
      ++found_;
      return true;
    }
  }
  return false;
}

bool Searcher::Test(const Input& input) {
  Begin(input);
  return Search<false>(input.window.start, {});
}

bool Searcher::Find(size_t from, GroupSpans groups) { return Search<true>(from, groups); }

inline size_t Searcher::FillByScout(Scout& scout, size_t& from, std::span<Match> matches) {
  const Proof proof = scout.trail().proof;
  if (proof.of != Proof::Of::kSpan || matches.empty() || verifier_.wary()) return 0;
  verifier_.Note(Path::kSieveDrains);
  const Tree& tree = program_.tree();
  size_t count = 0;
  scout.Drain(from, [&](size_t start, size_t end) {
    if (proof.LooksHold(tree.units, query_.text, start, end)) {
      matches[count++] = {start, from = end, tree.branches[0].label};
    }
    return count < matches.size();
  });
  return count;
}

size_t Searcher::Fill(size_t& from, std::span<Match> matches) {
  size_t count = 0;
  while (count < matches.size() && Search<true>(from, {})) {
    matches[count++] = {outcome_.start, from = outcome_.end, outcome_.label};
    StreamMatcher* streams = query_.anchored ? nullptr : shortcuts_.Loaded(from);
    if (streams != nullptr && streams->can_walk() && !verifier_.wary()) {
      count += streams->WalkAll(from, matches.subspan(count));
    } else if (Scout* scout =
                   streams == nullptr && !query_.anchored ? shortcuts_.scout() : nullptr) {
      count += FillByScout(*scout, from, matches.subspan(count));
    } else if (streams == nullptr && !query_.anchored && shortcuts_.Idle()) {
      query_.from = from;
      query_.last_start = std::min(last_start_, from + kVerifierStretch);
      count += verifier_.FillByDfa(query_, matches.subspan(count));
      shortcuts_.Rested(query_.from - from);
      from = query_.from;
    }
  }
  return count;
}

}  // namespace criba::detail
