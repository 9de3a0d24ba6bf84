// How names, symbols, sets and words are written, in files and in traces, and read back.
//
// docs/automata-formats.md defines these spellings. Saved files rely on them, so they only grow.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// In double quotes, with escapes for `"`, `\` and what cannot be seen.
std::string Quote(std::string_view text);
// Whether `text` has something in it, all of it visible, and no character of `special`.
bool IsPlain(std::string_view text, std::string_view special = {});
// The size of the quoted string that `text` starts with, or 0.
size_t QuotedSize(std::string_view text);
// A quoted string's value; anything else as it is.
std::string Unquote(std::string_view field);

// Removes the next field from `line` and returns it: a quoted string, or all up to a blank.
std::string_view TakeField(std::string_view& line);
std::string_view TrimBlanks(std::string_view text);

// A pattern for any one character of `set`, as short as the named classes allow.
std::string SpellClass(const CharSet& set);
std::string SpellSymbol(const Alphabet& alphabet, Symbol symbol);
// One character, an escape or a class, a quoted name, or ε. With `bare_name`, any other text is a
// name too.
Label ParseLabel(std::string_view field, bool bare_name = false);

std::string SpellWord(const Alphabet& alphabet, std::span<const Char> word);
std::string SpellExample(const Alphabet& alphabet, std::span<const Symbol> symbols);
// A name that the alphabet lacks becomes a letter that it lacks.
Word ParseWord(const Alphabet& alphabet, std::string_view text);

// {q0,q2}
std::string SpellSet(const Machine& machine, std::span<const State> states);

// Rows of cells as lines, in aligned columns.
using Grid = std::vector<std::vector<std::string>>;
std::string SpellGrid(const Grid& grid);

}  // namespace criba::detail::automata
