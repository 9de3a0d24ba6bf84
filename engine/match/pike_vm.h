// The Pike VM: all of the NFA's threads in lockstep, in order of priority, each with its groups.
//
// It answers every query in time O(text x states), with no cache and no shortcut, which makes it
// the reference that all other matchers are tested against.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/match/query.h"
#include "engine/nfa/nfa.h"

namespace criba::detail {

// It holds only working memory, so one serves all NFAs on a thread.
class PikeVm {
 public:
  bool Find(const Nfa& nfa, bool longest, const Query& query, GroupSpans groups, Outcome& best);

 private:
  // Thread i is in states[i] and has the i-th run of `slots`.
  struct Threads {
    std::vector<Nfa::StateId> states;
    std::vector<size_t> slots;
    StateMarks seen;
  };

  // A state to explore or, with a slot, a value to put back.
  struct Task {
    static constexpr uint32_t kNoSlot = UINT32_MAX;

    Nfa::StateId state = 0;
    uint32_t slot = kNoSlot;
    size_t value = 0;
  };

  void AddThreads(const Nfa& nfa, Nfa::StateId state, size_t at, LookSet looks, Threads& threads);

  Threads current_;
  Threads next_;
  std::vector<size_t> slots_;  // Those of the thread being extended. Slot 0 is its start.
  std::vector<Task> tasks_;
};

}  // namespace criba::detail
