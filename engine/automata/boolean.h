// Gives patterns & and ~, by turning what they join into explicit automata.
#pragma once

#include <criba/options.h>
#include <criba/result.h>

#include "engine/syntax/expr.h"

namespace criba::detail {

// The same patterns with each outermost kAnd and kNot replaced by the kGraph of its minimal DFA.
// Refuses assertions inside their operands, and automata past a limit on states.
Result<Expr> EliminateBoolean(Expr expr, const Options& options);

}  // namespace criba::detail
