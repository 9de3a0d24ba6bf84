// What follows "(?" in the default syntax: a name, flags, or a kind of group that is refused.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/syntax/cursor.h"
#include "engine/syntax/default_escapes.h"

namespace criba::detail {

struct Flags : EscapeMode {
  bool multi_line = false;
  bool dot_matches_all = false;
  bool crlf = false;
  bool lazy = false;
};

// Refuses by name the groups of other engines. The cursor is past the "(?" at `start`.
void RefuseForeignGroup(const Cursor& in, size_t start);

// Reads through the closing >.
std::string_view ReadGroupName(Cursor& in);

// Reads up to a colon or a closing parenthesis, in the group that opens at `start`.
void ReadFlags(Cursor& in, size_t start, Flags& flags);

}  // namespace criba::detail
