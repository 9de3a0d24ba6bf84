// From an automaton back into an expression tree, as a graph that the matchers can search with.
#pragma once

#include <criba/options.h>

#include "engine/automata/machine.h"
#include "engine/syntax/expr.h"

namespace criba::detail::automata {

// A node that matches the words of `a`, which has no named symbols.
NodeId AddMachine(const Ref& a, const Options& options, Expr& expr, Context& context);

}  // namespace criba::detail::automata
