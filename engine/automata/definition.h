// From a caller's lists of symbols and transitions to an automaton.
#pragma once

#include "engine/automata/machine.h"

namespace criba::detail::automata {

Machine Make(const fa::Definition& definition, Context& context);

}  // namespace criba::detail::automata
