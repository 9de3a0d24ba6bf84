// The bounded backtracker: the fastest way to confirm a likely match and to find its groups.
//
// It needs no warming up and crosses class runs with SIMD. It could take exponential time, so it
// works on credit: each step costs one, and it gives up when there is none left.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/match/backtrack_program.h"
#include "engine/match/query.h"

namespace criba::detail {

struct Credit {
  // Pays for the bytes up to `position` that have not been paid for.
  void Earn(size_t position) {
    if (position <= paid_to) return;
    steps += static_cast<int64_t>(position / 2 - paid_to / 2) * per_two_bytes;
    paid_to = position;
  }

  int64_t steps = 0;
  int64_t per_two_bytes = 1;
  int64_t per_failure = 0;  // What a start that fails costs besides its steps.
  size_t paid_to = 0;
  int64_t spent = 0;  // Ever.
};

// It holds only working memory, so one serves all programs on a thread.
class Backtracker {
 public:
  // Finds the leftmost-first match. The program has groups if more than group 0 is wanted.
  Verdict Find(const BacktrackProgram& program, const Query& query, GroupSpans groups,
               Credit& credit, Outcome& outcome) {
    return groups.size() > 1 ? Search<true>(program, query, groups, credit, outcome)
                             : Search<false>(program, query, groups, credit, outcome);
  }

 private:
  template <bool kGroups>
  class Attempt;

  // A choice to come back to.
  struct Frame {
    BacktrackProgram::Address address = nullptr;  // Of the split or the run.
    size_t saves = 0;                             // How many there were.
    size_t position = 0;
    size_t bound = 0;  // Of a greedy run, its least end; of a lazy one, how much more it may take.
  };

  struct Save {
    std::array<uint32_t, 2> slots{};
    size_t position = 0;
  };

  template <bool kGroups>
  Verdict Search(const BacktrackProgram& program, const Query& query, GroupSpans groups,
                 Credit& credit, Outcome& outcome);

  std::vector<Frame> frames_;
  std::vector<Save> saves_;
};

}  // namespace criba::detail
