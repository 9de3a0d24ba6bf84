#include "engine/plan/line_relay.h"

#include <algorithm>

namespace criba::detail {
namespace {

constexpr size_t kLegBytes = 16 << 10;
// Then the sieves take one, in case the text has changed.
constexpr size_t kDfaLegsInARow = 32;

// Scanning a byte; and for the DFA, reading a byte and starting a line.
constexpr Picos kScanCost = 400;
constexpr Picos kDfaByteCost = 2000;
constexpr Picos kDfaLineCost = 40'000;
// Making a state, and what each position of the NFA adds to that.
constexpr Picos kStateCost = 200'000;
constexpr Picos kPositionCost = 100;
// The NFA is made only once the sieves have taken about twice as long as that does, which is this
// much credit for each rule. A larger one than the limit would take tens of megabytes.
constexpr Picos kRuleSetupCost = 500'000;
constexpr size_t kMaxPositions = 250'000;

// Trying in vain adds at most this part to the sieves' time.
constexpr Picos kShareToRisk = 8;
constexpr Picos kMaxCredit = 50'000'000'000;

}  // namespace

void LineRelay::Begin(Finder::Rules& rules, const LineBuffer& buffer) {
  if (rules_ == nullptr) credit_ = -kRuleSetupCost * static_cast<Picos>(rules.hits.rules().size());
  rules_ = &rules;
  buffer_ = buffer;
  leg_ = {0, 0};
  rules.lines.Begin(buffer);
}

void LineRelay::SettleSieves() {
  const auto bytes = static_cast<Picos>(leg_.size());
  sieve_cost_ = kScanCost + (rules_->hits.cost() - cost_before_leg_) / bytes;
  if (sieve_cost_ > kDfaByteCost) credit_ += sieve_cost_ * bytes / kShareToRisk;
}

// It is not trusted with a very long line, since it cannot be called back within one.
bool LineRelay::DfaMayRun() const {
  const Plan& plan = finder_.plan();
  return credit_ > 0 && sieve_cost_ > kDfaByteCost && dfa_legs_ < kDfaLegsInARow &&
         leg_.size() <= 2 * kLegBytes && !(buffer_.crlf && plan.mixes_cr()) &&
         plan.patterns().options().engine == Engine::kAuto &&
         plan.core().tree().shape.positions <= kMaxPositions;
}

void LineRelay::StartLeg(size_t from) {
  const size_t size = buffer_.text.size();
  leg_ = {from, std::min(size, buffer_.EndOf(std::min(size, from + kLegBytes)) + 1)};
  credit_ = std::min(credit_, kMaxCredit);
  by_dfa_ = DfaMayRun();
  dfa_legs_ = by_dfa_ ? dfa_legs_ + 1 : 0;
  cost_before_leg_ = rules_->hits.cost();
}

// Moves `from` past one line, and ends the leg there if the credit has run out.
Span LineRelay::NextByDfa(size_t& from) {
  rules_->hits.Note(Path::kRulesYieldToDfa);
  Searcher& core = finder_.core();
  SetMatcher& dfa = core.verifier().set_matcher();
  const Span line = {from, buffer_.EndOf(from)};
  const std::string_view visible = buffer_.Visible(line, finder_.plan().pattern(0).names_cr);
  const size_t steps_before = dfa.nfa_steps();
  dfa.Start(visible, 0, visible.size(), false);
  const bool matched = dfa.NextEnd();

  const auto positions = static_cast<Picos>(core.program().tree().shape.positions);
  credit_ +=
      sieve_cost_ * static_cast<Picos>(line.size() + 1) - kDfaLineCost -
      kDfaByteCost * static_cast<Picos>(dfa.position()) -
      (kStateCost + kPositionCost * positions) * static_cast<Picos>(dfa.nfa_steps() - steps_before);
  from = line.end + 1;
  if (credit_ < 0) leg_.end = std::min(leg_.end, from);
  return matched ? line : Span{};
}

Span LineRelay::Next(size_t from) {
  for (;;) {
    if (from >= leg_.end) {
      if (!by_dfa_ && leg_.size() > 0) SettleSieves();
      leg_ = {0, 0};
      if (from >= buffer_.text.size()) return {};
      StartLeg(from);
    }
    const Span line = by_dfa_ ? NextByDfa(from) : rules_->lines.Next(from, leg_.end);
    if (line.set()) return line;
    if (!by_dfa_) from = leg_.end;
  }
}

}  // namespace criba::detail
