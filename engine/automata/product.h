// The product construction: one DFA that runs two automata side by side.
#pragma once

#include "engine/automata/machine.h"

namespace criba::detail::automata {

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
