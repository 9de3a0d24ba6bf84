// Quoted strings and blank-separated fields, as docs/automata-formats.md defines them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "engine/syntax/char_set.h"

namespace criba::detail::automata {

// Appends `c`, as an escape if it cannot be seen or is one of `special`.
void AppendChar(Char c, std::string_view special, std::string& out);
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

}  // namespace criba::detail::automata
