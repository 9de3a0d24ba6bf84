// Finds the lines of a buffer that any rule of a set matches: by the rules' sieves or, in text that
// defeats them, by one DFA for all the rules.
//
// Such a DFA may be dear to build and may thrash, which only trying shows. So it works on credit: a
// share of the sieves' time where they are slower than DFAs usually are, plus all that it saves.
#pragma once

#include <criba/match.h>

#include <cstddef>

#include "engine/plan/finder.h"
#include "engine/plan/line_buffer.h"

namespace criba::detail {

class LineRelay {
 public:
  explicit LineRelay(Finder& finder) : finder_(finder) {}

  void Begin(Finder::Rules& rules, const LineBuffer& buffer);
  // The first line that matches from `from` on, which starts a line and never decreases; or an
  // unset span.
  Span Next(size_t from);

 private:
  void StartLeg(size_t from);
  void SettleSieves();
  [[nodiscard]] bool DfaMayRun() const;
  Span NextByDfa(size_t& from);

  Finder& finder_;
  Finder::Rules* rules_ = nullptr;
  LineBuffer buffer_;
  Span leg_;  // The lines that one of the two is to search.
  bool by_dfa_ = false;
  size_t dfa_legs_ = 0;
  Picos cost_before_leg_ = 0;  // What the rules' hits had cost by then.
  Picos sieve_cost_ = 0;       // For each byte of their last leg.
  Picos credit_ = 0;
};

}  // namespace criba::detail
