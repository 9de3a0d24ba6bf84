// POSIX basic and extended syntax, as GNU grep -G and -E read them, less back-references.
#pragma once

#include <string_view>

#include "engine/syntax/classes.h"
#include "engine/syntax/tree_builder.h"

namespace criba::detail {

// Hands all of `pattern` to `out`, or throws a Refusal. With Unicode, named classes are those of a
// UTF-8 locale; without it, those of the C locale.
void ReadPosixSyntax(std::string_view pattern, CharMode mode, bool extended, TreeBuilder& out);

}  // namespace criba::detail
