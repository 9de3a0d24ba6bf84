// The constructions that add or reroute arcs, and build no subsets.
#pragma once

#include <string_view>
#include <utility>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// The two over one alphabet.
std::pair<Ref, Ref> Unify(const Ref& a, const Ref& b, Context& context);
Ref WithAlphabet(const Ref& a, std::string_view characters, Context& context);

Ref RemoveEpsilon(const Ref& a, Context& context);
Ref SingleAccept(const Ref& a, Context& context);
Ref Complete(const Ref& a, Context& context);

Ref Concat(const Ref& a, const Ref& b, Context& context);
Ref Star(const Ref& a, Context& context);
Ref Plus(const Ref& a, Context& context);
Ref Reverse(const Ref& a, Context& context);

}  // namespace criba::detail::automata
