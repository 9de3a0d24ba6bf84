// How symbols, words, sets and states are written, in files and in traces, and read back.
//
// docs/automata-formats.md defines these spellings. Saved files rely on them, so they only grow.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/automata/machine.h"
#include "engine/automata/quoting.h"

namespace criba::detail::automata {

// A pattern for any one character of `set`, as short as the named classes allow.
std::string SpellClass(const CharSet& set);
std::string SpellSymbol(const Alphabet& alphabet, Symbol symbol);
// One character, an escape, a class, a list such as a,b, a quoted name, or ε. With `bare_name`,
// any other text is a name too.
Label ParseLabel(std::string_view field, bool bare_name = false);

std::string SpellWord(const Alphabet& alphabet, std::span<const Char> word);
std::string SpellExample(const Alphabet& alphabet, std::span<const Symbol> symbols);
// One character, or a name.
Char LetterOf(const Alphabet& alphabet, std::string_view text);
Word ParseWord(const Alphabet& alphabet, std::string_view text);

// {q0,q2}
std::string SpellSet(const Machine& machine, std::span<const State> states);

// A to ZZ. No person reads a larger automaton, so it has numbers and no trace.
inline constexpr size_t kMostNamed = 26 * 27;

// Gives the states the names that `name` makes, unless they are long or some two are the same.
void NameStates(Machine& machine, const std::function<std::string(State)>& name);

}  // namespace criba::detail::automata
