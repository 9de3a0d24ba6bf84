// Whether two automata differ only in the names of their states.
#pragma once

#include "engine/automata/machine.h"

namespace criba::detail::automata {

bool AreIsomorphic(const Ref& a, const Ref& b, Context& context);

}  // namespace criba::detail::automata
