// From an automaton to a pattern, by state elimination.
#pragma once

#include <string>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// The simplest of the patterns for `a`, for its minimal DFA and for that of its reverse. The trace
// shows the work on `a`, whose states the reader knows.
std::string ToPattern(const Ref& a, Context& context);

}  // namespace criba::detail::automata
