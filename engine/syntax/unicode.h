// What the Unicode Character Database says about characters. No set here holds a surrogate.
#pragma once

#include <optional>
#include <string_view>

#include "engine/syntax/char_set.h"

namespace criba::detail {

// The characters of Unicode's \w, \d and \s.
const CharSet& WordChars();
const CharSet& DigitChars();
const CharSet& SpaceChars();

// Whether WordChars() holds `c`, in constant time for the Basic Multilingual Plane.
bool IsWordChar(Char c);

// What \p{name} and \p{property=value} stand for. Names are compared without regard to case,
// spaces, hyphens, underscores or a leading "is".
std::optional<CharSet> FindProperty(std::string_view name);
std::optional<CharSet> FindProperty(std::string_view property, std::string_view value);

// What [[:name:]] stands for in a UTF-8 locale.
std::optional<CharSet> FindLocaleClass(std::string_view name);

// `set`, and all that equals one of its members under simple case folding.
CharSet WithOtherCases(const CharSet& set);

// The columns that a printable character takes on a terminal: 0, 1 or 2.
int ColumnsOf(Char c);

}  // namespace criba::detail
