// The ways that a search can take. A thread notes which it has taken, so that tests can show that
// their random patterns reach every one.
#pragma once

#include <cstdint>

namespace criba::detail {

enum class Path : uint8_t {
  kShort,
  kShortGivesUp,
  kSieveProves,
  kSieveDrains,
  kSieveDrainsLines,
  kSieveLeads,
  kSieveWitnesses,
  kSieveRests,
  kStreamsWalk,
  kStreamsStart,
  kStreamsLines,
  kStreamsShort,
  kStreamsOpen,
  kStreamsUnsure,
  kStreamsRefuse,
  kBacktracker,
  kBacktrackerGivesUp,
  kSetDfa,
  kSpanDfa,
  kReverseDfa,
  kScreenedDfa,
  kDoomedThreads,
  kPikeGroups,
  kRuleProves,
  kRuleLacksWitness,
  kRuleVerified,
  kRuleSearchedWhole,
  kRuleOverlapped,
  kRulesRest,
  kRulesRestLines,
  kRulesGiveUp,
  kRulesYieldToDfa,
};

class Paths {
 public:
  void Note(Path path) { bits_ |= uint64_t{1} << static_cast<int>(path); }
  [[nodiscard]] bool Took(Path path) const { return (bits_ >> static_cast<int>(path) & 1) != 0; }
  Paths& operator|=(Paths other) {
    bits_ |= other.bits_;
    return *this;
  }

 private:
  uint64_t bits_ = 0;
};

}  // namespace criba::detail
