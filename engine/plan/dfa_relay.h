// Decides when one DFA for all the rules of a set takes over from their sieves, in text that
// defeats those; and runs it, on one line or short text at a time.
//
// Such a DFA may be dear to build and may thrash, which only trying shows. So it works on credit: a
// share of the sieves' time where they are slower than DFAs usually are, plus all that it saves.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/match/query.h"
#include "engine/plan/plan.h"
#include "engine/plan/rule_hits.h"

namespace criba::detail {

class DfaRelay {
 public:
  // The sieves are judged after each leg of this many bytes, which holds a hundred lines or so.
  static constexpr size_t kLegBytes = 16 << 10;

  DfaRelay(const Plan& plan, const RuleHits& hits, Workspace& workspace);

  // Tells it of text that the sieves have searched.
  void SievesRead(size_t bytes) {
    leg_bytes_ += bytes;
    if (leg_bytes_ >= kLegBytes) EndLeg();
  }

  // Tells it of a search whose cost says nothing, since the DFA could not stand in for it.
  void DisregardLeg() { disregards_leg_ = true; }

  [[nodiscard]] bool on_dfa() const { return dfa_bytes_left_ > 0; }
  // While it is: whether any pattern matches `text` and, with `patterns`, which do, in order. Gives
  // up, and hands back to the sieves, if its credit runs out.
  Verdict Search(std::string_view text, std::vector<size_t>* patterns);
  // The same for a caller who needs the sieves anyway where there is a match: whether there is
  // none.
  bool RulesOut(std::string_view text);

 private:
  void EndLeg();
  [[nodiscard]] bool PayForDfa();

  const Plan& plan_;
  const RuleHits& hits_;
  Workspace& workspace_;
  size_t leg_bytes_ = 0;
  bool disregards_leg_ = false;
  Picos cost_before_leg_ = 0;  // What the hits had cost by then.
  Picos sieve_cost_ = 0;       // For each byte of the last leg.
  Picos credit_;
  Picos state_cost_ = 0;  // Zero until the DFA's set-up has been charged.
  size_t dfa_bytes_left_ = 0;
  std::optional<SetMatcher> dfa_;
};

}  // namespace criba::detail
