// How symbols, sets and words are written, in files and in traces, and read back.
//
// docs/automata-formats.md defines these spellings. Saved files rely on them, so they only grow.
#pragma once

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

}  // namespace criba::detail::automata
