#include "engine/plan/dfa_relay.h"

#include <algorithm>

namespace criba::detail {
namespace {

// After this much the sieves take a leg, in case the text has changed.
constexpr size_t kDfaBytesInARow = 32 * DfaRelay::kLegBytes;

// Scanning a byte.
constexpr Picos kScanCost = 400;
// Making a state, and what each position of the NFA adds to that.
constexpr Picos kStateCost = 200'000;
constexpr Picos kPositionCost = 100;
// The credit that it takes to make the NFA, which is about half the time that making it does: for
// each rule, to count the positions, and then for each of those.
constexpr Picos kRuleSetupCost = 100'000;
constexpr Picos kPositionSetupCost = 50'000;
// A larger NFA would take tens of megabytes.
constexpr size_t kMaxPositions = 250'000;

// Trying in vain adds at most this part to the sieves' time.
constexpr Picos kShareToRisk = 8;
constexpr Picos kMaxCredit = 50'000'000'000;

// The sieves' costs are for random text. On logs, whose branches are easier to guess, they are
// quicker, and a DFA with many states is slower.
Picos AtBest(Picos sieve_cost) { return sieve_cost * 2 / 3; }

}  // namespace

DfaRelay::DfaRelay(const Plan& plan, const RuleHits& hits, Workspace& workspace)
    : plan_(plan),
      hits_(hits),
      workspace_(workspace),
      credit_(-kRuleSetupCost * static_cast<Picos>(hits.rules().size())) {}

// Returns whether there is credit left.
bool DfaRelay::PayForDfa() {
  const size_t positions = plan_.core().tree().shape.positions;
  if (positions > kMaxPositions) return false;
  if (state_cost_ == 0) {
    state_cost_ = kStateCost + kPositionCost * static_cast<Picos>(positions);
    credit_ -= kPositionSetupCost * static_cast<Picos>(positions);
  }
  return credit_ > 0;
}

void DfaRelay::EndLeg() {
  const auto bytes = static_cast<Picos>(std::exchange(leg_bytes_, 0));
  const Picos before = std::exchange(cost_before_leg_, hits_.cost());
  if (std::exchange(disregards_leg_, false)) return;
  sieve_cost_ = kScanCost + (cost_before_leg_ - before) / bytes;
  if (AtBest(sieve_cost_) <= kDfaByteCost) return;
  credit_ = std::min(credit_ + sieve_cost_ * bytes / kShareToRisk, kMaxCredit);
  if (credit_ > 0 && PayForDfa()) dfa_bytes_left_ = kDfaBytesInARow;
}

Verdict DfaRelay::Search(std::string_view text, std::vector<size_t>* patterns) {
  workspace_.paths.Note(Path::kRulesYieldToDfa);
  if (!dfa_) dfa_.emplace(plan_.core().bit_nfa(Direction::kForward), workspace_.budget, true);
  SetMatcher& dfa = *dfa_;
  const size_t steps_before = dfa.nfa_steps();
  dfa.Start(text, 0, text.size(), false);
  dfa.LimitNfaSteps(static_cast<size_t>(credit_ / state_cost_) + 1);
  const bool matched = dfa.NextEnd();
  if (patterns != nullptr) {
    patterns->clear();
    for (bool more = matched; more; more = dfa.NextEnd()) {
      for (const size_t pattern : dfa.labels()) {
        const auto place = std::ranges::lower_bound(*patterns, pattern);
        if (place == patterns->end() || *place != pattern) patterns->insert(place, pattern);
      }
      credit_ -= kDfaByteCost * static_cast<Picos>(dfa.labels().size() + 4);
    }
  }

  const bool exhausted = dfa.exhausted();
  const size_t settled = exhausted ? 0 : text.size() + 1;
  credit_ += AtBest(sieve_cost_) * static_cast<Picos>(settled) - kDfaCallCost -
             kDfaByteCost * static_cast<Picos>(dfa.position()) -
             state_cost_ * static_cast<Picos>(dfa.nfa_steps() - steps_before);
  credit_ = std::min(credit_, kMaxCredit);
  dfa_bytes_left_ -= std::min(dfa_bytes_left_, settled);
  if (exhausted || credit_ < 0) dfa_bytes_left_ = 0;
  if (exhausted) return Verdict::kGaveUp;
  return matched ? Verdict::kFound : Verdict::kNone;
}

bool DfaRelay::RulesOut(std::string_view text) {
  const Verdict verdict = Search(text, nullptr);
  if (verdict == Verdict::kFound) {
    credit_ -= AtBest(sieve_cost_) * static_cast<Picos>(text.size() + 1);
    if (credit_ < 0) dfa_bytes_left_ = 0;
  }
  return verdict == Verdict::kNone;
}

}  // namespace criba::detail
