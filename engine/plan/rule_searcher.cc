#include "engine/plan/rule_searcher.h"

#include <algorithm>

namespace criba::detail {
namespace {

// About 8 MiB of them.
constexpr size_t kMaxWaiting = size_t{1} << 18;

// Whether one rule has read the text so many times over that it could be going quadratic.
bool TooMuch(size_t bytes_read, size_t text_size) { return bytes_read > 16 * text_size + 4096; }

}  // namespace

void RuleSearcher::Begin(const Input& input, size_t last_start) {
  input_ = input;
  last_start_ = last_start;
  scanned_ = furthest_ = input.window.start;
  rest_bytes_read_ = 0;
  started_ = overspent_ = false;
  heap_.clear();
  const std::string_view window = input.text.substr(0, input.window.end);
  size_t run_end = run_end_ = 0;
  hits_.Begin(window, rules_.Horizon(window, last_start, run_end) + 1);
}

bool RuleSearcher::ComesLater(const Waiting& a, const Waiting& b) const {
  if (a.start != b.start) return a.start > b.start;
  return longest_ && a.end != b.end ? a.end < b.end : a.rule > b.rule;
}

void RuleSearcher::Wait(const Waiting& match) {
  heap_.push_back(match);
  std::ranges::push_heap(heap_, [this](auto& a, auto& b) { return ComesLater(a, b); });
  overspent_ |= heap_.size() > kMaxWaiting;
}

void RuleSearcher::Verify(uint32_t rule, size_t first, size_t last) {
  RuleHits::Member& member = hits_.member(rule);
  const Outcome& outcome = member.searcher.outcome();
  if (hits_.Verify<true>(input_, member, first, last)) {
    Wait({outcome.start, outcome.end, last, rule});
  }
  furthest_ = std::max({furthest_, outcome.examined, scanned_});
  overspent_ |= TooMuch(member.bytes_read, furthest_ - input_.window.start);
}

void RuleSearcher::Follow(const Hit& hit, size_t from) {
  const Reach& reach = rules_.reach(hit.rule);
  if (hit.start < from + reach.total().min) return;
  const Proof& proof = rules_.proof(hit.rule);
  if (proof.of != Proof::Of::kSpan) {
    const size_t first =
        RuleHits::FirstStart(reach, input_.text, hits_.member(hit.rule), hit, from);
    Verify(hit.rule, first, hit.start - reach.total().min);
  } else if (proof.LooksHold(rules_.units(), input_.text, hit.start, hit.end)) {
    Wait({hit.start, hit.end, hit.start, hit.rule});
  }
}

void RuleSearcher::FindInRest(uint8_t rest, size_t from) {
  if (!hits_.FindInRest(rest, from)) return;
  const Outcome& outcome = hits_.rest(rest).outcome();
  Wait({outcome.start, outcome.end, kNoLimit, outcome.label, rest});
  hits_.Note(Path::kRulesRest);
  rest_bytes_read_ += outcome.end - outcome.start;
  // After a match that another has overlapped, a wary searcher cannot keep to linear time.
  if (hits_.rest(rest).verifier().wary()) rest_bytes_read_ += outcome.examined - outcome.end;
  furthest_ = std::max(furthest_, outcome.examined);
  overspent_ |= TooMuch(rest_bytes_read_, furthest_ - input_.window.start);
}

void RuleSearcher::DropOverlapped(size_t from) {
  while (!heap_.empty() && heap_.front().start < from && !overspent_) {
    std::ranges::pop_heap(heap_, [this](auto& a, auto& b) { return ComesLater(a, b); });
    const Waiting old = heap_.back();
    heap_.pop_back();
    if (old.rest != kNotRest) {
      FindInRest(old.rest, from);
    } else if (old.last_start >= from) {
      hits_.Note(Path::kRuleOverlapped);
      Verify(old.rule, from, old.last_start);
    }
  }
}

Verdict RuleSearcher::Find(size_t from, Outcome& outcome) {
  if (from > input_.window.end) return Verdict::kNone;
  for (uint8_t rest = 0; rest < rules_.rest().size() && !started_; ++rest) {
    hits_.rest(rest).Begin(input_, last_start_);
    FindInRest(rest, from);
  }
  started_ = true;
  DropOverlapped(from);

  const std::string_view window = input_.text.substr(0, input_.window.end);
  size_t horizon = kNoLimit;
  size_t horizon_of = kNoLimit;
  for (scanned_ = std::max(scanned_, from); !overspent_; ++scanned_) {
    const size_t best = input_.anchored ? from : heap_.empty() ? kNoLimit : heap_.front().start;
    if (best < horizon_of) horizon = rules_.Horizon(window, horizon_of = best, run_end_);
    const size_t candidate = hits_.NextCandidate(scanned_);
    if (candidate == Candidates::kNone || candidate > horizon) break;
    scanned_ = candidate;
    hits_.ForEachHit(candidate, [&](const Hit& hit) {
      Follow(hit, from);
      return false;
    });
  }
  if (overspent_) return Verdict::kGaveUp;
  if (heap_.empty() || (input_.anchored && heap_.front().start != from)) return Verdict::kNone;
  const Waiting& best = heap_.front();
  outcome.Found(best.start, best.end, best.rule);
  return Verdict::kFound;
}

bool RuleSearcher::Test(const Input& input) {
  hits_.Begin(input.text.substr(0, input.window.end));
  for (size_t at = input.window.start; (at = hits_.NextCandidate(at)) != Candidates::kNone; ++at) {
    if (hits_.ForEachHit(at, [&](const Hit& hit) { return hits_.Test(input, hit); })) return true;
  }
  for (size_t rest = 0; rest < rules_.rest().size(); ++rest) {
    if (hits_.TestRest(rest, input)) return true;
  }
  return false;
}

void RuleSearcher::StartWhich(std::vector<size_t>& rules) {
  rules.clear();
  if (noted_.empty() || ++which_number_ == 0) {
    noted_.assign(rules_.size(), 0);
    which_number_ = 1;
  }
}

void RuleSearcher::Note(size_t rule, std::vector<size_t>& rules) {
  if (std::exchange(noted_[rule], which_number_) != which_number_) rules.push_back(rule);
}

void RuleSearcher::NoteRest(size_t rest, const Input& input, std::vector<size_t>& rules) {
  Searcher& searcher = hits_.rest(rest);
  const std::vector<Branch>& branches = searcher.program().tree().branches;
  if (branches.size() == 1) return Note(branches[0].label, rules);
  if (searcher.program().engine() != Engine::kReference) {
    return searcher.ForEachLabel(input, [&](size_t rule) { Note(rule, rules); });
  }
  for (const Branch& branch : branches) {
    if (hits_.member(branch.label).searcher.Test(input)) Note(branch.label, rules);
  }
}

void RuleSearcher::Which(const Input& input, std::vector<size_t>& rules) {
  StartWhich(rules);
  hits_.Begin(input.text.substr(0, input.window.end));
  for (size_t at = input.window.start; (at = hits_.NextCandidate(at)) != Candidates::kNone; ++at) {
    hits_.ForEachHit(at, [&](const Hit& hit) {
      if (!Noted(hit.rule) && hits_.Test(input, hit)) Note(hit.rule, rules);
      return false;
    });
  }
  for (size_t rest = 0; rest < rules_.rest().size(); ++rest) {
    if (hits_.TestRest(rest, input)) NoteRest(rest, input, rules);
  }
}

}  // namespace criba::detail
