// The classes of POSIX syntax: bracket expressions, the dot, and GNU's \w \W \s \S.
#pragma once

#include "engine/syntax/classes.h"
#include "engine/syntax/cursor.h"

namespace criba::detail {

// Whether a class comes next; and that class. What follows it has no bearing on the result.
bool SeesPosixClass(const Cursor& in);
ParsedClass ReadPosixClass(Cursor& in, CharMode mode);

}  // namespace criba::detail
