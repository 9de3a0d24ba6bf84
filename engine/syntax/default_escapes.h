// The default syntax's backslash escapes, and the spacing that (?x) allows.
#pragma once

#include "engine/syntax/classes.h"
#include "engine/syntax/cursor.h"

namespace criba::detail {

// The flags that bear on how a class or an escape is read.
struct EscapeMode {
  CharMode chars;
  bool verbose = false;  // (?x)
};

// Steps over one character of white space, if that comes next.
bool TakeSpace(Cursor& in);

// Steps over white space and # comments, if the mode allows them.
void SkipSpacing(Cursor& in, EscapeMode mode);

// Whether one of \d \s \w \p and their capitals comes next; and that class.
bool SeesClassEscape(const Cursor& in);
CharSet ReadClassEscape(Cursor& in, EscapeMode mode);

// Whether a backslash before `c` only takes away its special meaning.
inline bool EscapesToItself(Char c) {
  return c < 0x80 && !IsAsciiLetter(c) && !IsAsciiDigit(c) && c != '<' && c != '>';
}

// The character that the escape at the cursor stands for. It refuses all other escapes, so callers
// look for those that they know first.
Char ReadCharEscape(Cursor& in, EscapeMode mode);

}  // namespace criba::detail
