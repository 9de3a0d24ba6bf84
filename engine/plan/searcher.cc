#include "engine/plan/searcher.h"

#include <algorithm>

namespace criba::detail {
namespace {

// How far the verifier goes on its own before the shortcuts get another chance.
constexpr size_t kVerifierStretch = 4096;
// The first block is this small, since one match may be all that is wanted.
constexpr size_t kFirstBlock = 500;

Outcome NoneBefore(size_t start) { return {.start = start, .examined = start}; }

}  // namespace

void Searcher::Begin(const Input& input, size_t last_start) {
  Aim(input.text, input.window.end, input.anchored);
  begin_ = input.window.start;
  last_start_ = std::min(last_start, end_);
  verifier_.Begin(begin_);
  if (anchored_ || begin_ > last_start_) return;
  const std::string_view window(text_.data(), end_);
  if (shape_.ends_text && program_.engine() == Engine::kAuto) {
    begin_ = program_.reach().Back(window, begin_, end_);
    if (begin_ > last_start_) return;
  }
  shortcuts_.Begin(window, begin_, last_start_);
}

Outcome Searcher::Cover(std::string_view text, Span window, GroupSpans groups) {
  if (window.size() < shape_.min || window.size() > shape_.max) return {};
  if (utf8_ && !(IsCharBoundary(text, window.start) && IsCharBoundary(text, window.end))) return {};
  return verifier_.Cover(text, window.start, window.end, groups);
}

template <bool kSpan>
inline Outcome Searcher::FollowScout(Scout& scout, size_t from, GroupSpans groups) {
  const Trail& trail = scout.trail();
  const size_t gap = trail.reach.total().min;
  const float rival_cost = shortcuts_.RivalCost(end_ - from);
  const Scout::Lead lead = scout.Next(from + gap, rival_cost);
  if (lead.kind == Scout::Lead::Kind::kNone) return NoneBefore(end_ + 1);
  const size_t first = trail.reach.Back({text_.data(), end_}, from, lead.at);
  if (lead.kind == Scout::Lead::Kind::kResting) {
    verifier_.Note(Path::kSieveRests);
    return NoneBefore(first);
  }

  if (trail.proof.of >= (kSpan ? Proof::Of::kSpan : Proof::Of::kMatch) && groups.size() <= 1) {
    verifier_.Note(Path::kSieveProves);
    const size_t end = lead.at + lead.length;
    if (!trail.proof.LooksHold(program_.tree().units, text_, lead.at, end)) {
      return NoneBefore(lead.at + 1);
    }
    if (!groups.empty()) groups[0] = {lead.at, end};
    return {Outcome::Kind::kFound, program_.tree().branches[0].label, lead.at, end, end};
  }
  verifier_.Note(Path::kSieveLeads);
  return VerifyWindow<kSpan>(first, lead.at - gap, groups);
}

template <bool kSpan>
inline Outcome Searcher::FollowStreams(StreamMatcher& streams, size_t from, GroupSpans groups) {
  const size_t start = streams.NextStart(from);
  if (start == kNoLimit) return NoneBefore(streams.settled());
  if (!kSpan) return {.kind = Outcome::Kind::kFound};
  verifier_.Note(streams.can_walk() ? Path::kStreamsWalk : Path::kStreamsStart);
  if (streams.can_walk()) return streams.Walk(groups);
  return verifier_.Find({text_, start, start, end_, true}, groups);
}

bool Searcher::LoadStreams(size_t from) {
  StreamMatcher* streams = shortcuts_.Loadable(end_ - from);
  if (streams == nullptr) return false;
  // A block that reaches the end needs no byte that matches cannot cross.
  const size_t size = std::max(kFirstBlock, 4 * (from - begin_));
  if (!streams->LoadText(text_, from, end_, size) &&
      (size >= StreamBlock::kMaxBytes || !streams->LoadText(text_, from, end_, kNoLimit))) {
    verifier_.Note(Path::kStreamsRefuse);
    return false;
  }
  shortcuts_.Rested(streams->settled() - from);
  return true;
}

template <bool kSpan>
Outcome Searcher::Search(size_t from, GroupSpans groups) {
  from = std::max(from, begin_);
  if (anchored_ || verifier_.wary()) return VerifyWindow<kSpan>(from, end_, groups);
  while (from <= last_start_ && Align(from)) {
    Outcome outcome;
    if (StreamMatcher* streams = shortcuts_.Loaded(from)) {
      outcome = FollowStreams<kSpan>(*streams, from, groups);
    } else if (Scout* scout = shortcuts_.scout()) {
      outcome = FollowScout<kSpan>(*scout, from, groups);
    } else if (LoadStreams(from)) {
      continue;
    } else {
      outcome = VerifyWindow<kSpan>(from, std::min(last_start_, from + kVerifierStretch), groups);
      shortcuts_.Rested((outcome.found() ? outcome.examined : outcome.start) - from + 1);
    }
    if (outcome.found()) return outcome;
    from = outcome.start;
  }
  return NoneBefore(end_ + 1);
}

template Outcome Searcher::Search<false>(size_t from, GroupSpans groups);
template Outcome Searcher::Search<true>(size_t from, GroupSpans groups);

}  // namespace criba::detail
