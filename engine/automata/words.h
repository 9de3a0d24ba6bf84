// An automaton's words: running one, and listing them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// The states that `a` can be in after `word`.
std::vector<State> Run(const Machine& a, std::span<const Char> word, const Context& context);

std::vector<std::string> Words(const Ref& a, size_t count, Context& context);

}  // namespace criba::detail::automata
