// Where a writer's text goes.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

using Output = std::function<void(std::string_view)>;

// Has `format(begin, end, text)` append the text for ranges of states, in parallel, and writes it
// in order.
void WriteStates(const Machine& machine,
                 const std::function<void(State, State, std::string&)>& format, const Output& out,
                 Context& context);

}  // namespace criba::detail::automata
