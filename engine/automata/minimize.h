// DFA minimization: parallel hashing where it pays, and Hopcroft's O(m log n) for what is left.
#pragma once

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// The least DFA with no dead state. Its states are numbered breadth first, so that it depends only
// on the words and the alphabet.
Ref Minimize(const Ref& a, Context& context);

// The three ways below find equivalent states. A partition is given by each state's leader: one
// state of its block, the same for all of the block.
using Leaders = Array<State>;

struct Guess {
  Leaders leaders;     // Never parts equivalent states, nor joins an accepting state to another.
  bool exact = false;  // Whether it was checked to join only equivalent states.
};

// `dfa` has no dead state. Takes O(m log n) work, nearly all of it in parallel.
Guess GroupBySignature(const Machine& dfa, Context& context);

// Splits the blocks of a guess until it is exact. `dfa` has no dead state.
void RefineByHopcroft(const Machine& dfa, Leaders& leaders, Context& context);

// The textbook method, quadratic in space, which shows its rounds in the trace. `dfa` is complete.
Leaders FillTable(const Machine& dfa, const Context& context);

}  // namespace criba::detail::automata
