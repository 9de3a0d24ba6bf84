// What the Unicode Character Database says about characters.
#pragma once

#include "engine/syntax/char_set.h"

namespace criba::detail {

// The characters of Unicode's \w.
const CharSet& WordChars();

// Whether WordChars() holds `c`, in constant time for the Basic Multilingual Plane.
bool IsWordChar(Char c);

}  // namespace criba::detail
