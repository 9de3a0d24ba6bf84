// A least number of states for any DFA that agrees with some labelled words.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/automata/context.h"

namespace criba::detail::automata {

// The bound is always true. It is the best that such prefixes give unless the samples are many.
std::vector<std::string> LowerBound(std::string_view samples, Context& context);

}  // namespace criba::detail::automata
