// Gives patterns & and ~, by turning what they join into explicit automata.
#pragma once

#include <criba/options.h>
#include <criba/result.h>

#include "engine/syntax/expr.h"

namespace criba::detail {

// The same patterns with each outermost kAnd and kNot replaced by the kGraph of its minimal DFA.
// Refuses automata past a limit on states, and assertions inside the operands of a node that does
// not stand between \A and \z.
Result<Expr> EliminateBoolean(Expr expr, const Options& options);

}  // namespace criba::detail
