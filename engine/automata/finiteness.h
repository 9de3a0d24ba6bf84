// Whether an automaton has infinitely many words, and a loop that shows it.
#pragma once

#include <optional>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// A loop on a shortest accepting path of those that pass one; nothing if the words are finite.
std::optional<fa::Pumping> FindLoop(const Ref& a, Context& context);

}  // namespace criba::detail::automata
