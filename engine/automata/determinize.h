// From an NFA to a DFA, for its words or for all others.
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

}  // namespace criba::detail::automata
