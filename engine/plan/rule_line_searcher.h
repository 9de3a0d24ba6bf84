// Finds the lines of a buffer that a RuleSet matches, and which rules match them.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <deque>
#include <vector>

#include "engine/plan/line_searcher.h"
#include "engine/plan/rule_hits.h"
#include "engine/plan/rule_searcher.h"

namespace criba::detail {

class RuleLineSearcher {
 public:
  RuleLineSearcher(RuleHits& hits, RuleSearcher& searcher);

  void Begin(const LineBuffer& buffer);

  // The first line that matches from `from` on and before `limit`, or an unset span. Both start
  // lines or end the buffer, and `from` never decreases. With `rules`, sets it to all that match
  // that line, in no order.
  Span Next(size_t from, size_t limit, std::vector<size_t>* rules);

 private:
  struct Rest {
    Rest(Searcher& searcher, bool with_cr) : lines(searcher, with_cr), names_cr(with_cr) {}

    LineSearcher lines;
    bool names_cr;
    Span next;  // Its next line, or unset.
  };

  void AdvanceRest(size_t from);
  Span NextByHits(size_t from, size_t limit, std::vector<size_t>* rules);

  RuleHits& hits_;
  RuleSearcher& searcher_;
  LineBuffer buffer_;
  size_t scanned_ = 0;
  std::deque<Rest> rest_;
  Span first_of_rest_;  // The least of their next lines.
};

}  // namespace criba::detail
