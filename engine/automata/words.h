// The questions about one automaton's words: running one, listing them, and whether they end.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// The states that `a` can be in after `word`.
std::vector<State> Run(const Machine& a, std::span<const Char> word, const Context& context);

std::vector<std::string> Words(const Ref& a, size_t count, Context& context);

// A loop on a shortest accepting path of those that pass one; nothing if the words are finite.
std::optional<fa::Pumping> FindLoop(const Ref& a, Context& context);

}  // namespace criba::detail::automata
