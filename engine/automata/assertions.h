// Removes ^, $, \b and their kin from an NFA, exactly: each state remembers what kind of character
// came last, and which kinds the assertions since then allow to come next.
#pragma once

#include <span>
#include <vector>

#include "engine/automata/machine.h"
#include "engine/syntax/look.h"

namespace criba::detail::automata {

// An ε-arc that may be taken only where `look` holds.
struct Assertion {
  State from;
  Look look;
  State to;
};

// Adds the labels that keep apart the characters that `assertions` tell apart.
void SplitBySides(std::span<const Assertion> assertions, std::vector<Label>& labels);

// `nfa` with `assertions` as further arcs, for whole texts. Its alphabet was split by sides.
Machine ResolveAssertions(const Machine& nfa, std::span<const Assertion> assertions,
                          Context& context);

}  // namespace criba::detail::automata
