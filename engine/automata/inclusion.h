// Emptiness, inclusion and equivalence, each with a shortest witness.
#pragma once

#include <optional>
#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// A shortest word that `a` accepts and `b` does not. The two share an alphabet. It searches by
// antichains, and builds neither DFA in full.
std::optional<std::vector<Symbol>> FindExcess(const Machine& a, const Machine& b, Context& context);

fa::Verdict IsEmpty(const Machine& a, Context& context);
fa::Verdict IsSubset(const Ref& a, const Ref& b, Context& context);
fa::Verdict AreEquivalent(const Ref& a, const Ref& b, Context& context);

}  // namespace criba::detail::automata
