// The constructions that give a DFA: subsets, the complement and the product.
#pragma once

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// The textbook construction. A small result is named by its subsets, {q0,q2}, if the NFA's states
// have names, and else A, B, C.
Ref Determinize(const Ref& a, Context& context);
// Any DFA for the same words, as cheaply as may be. It may have unreachable states. Under a trace
// it is the textbook's, with the names that the trace uses.
Ref AnyDfa(const Ref& a, Context& context);

Ref Complement(const Ref& a, Context& context);

// Bit (2 * in_a + in_b) says whether a word belongs to the result.
enum class Combination : uint8_t {
  kUnion = 0b1110,
  kIntersection = 0b1000,
  kDifference = 0b0100,
  kSymmetricDifference = 0b0110,
};

// Builds only the pairs of subsets that can be reached.
Ref Product(const Ref& a, const Ref& b, Combination combination, Context& context);

}  // namespace criba::detail::automata
