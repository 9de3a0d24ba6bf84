// The default syntax: that of Rust's regex crate, plus \Q...\E, and with `boolean` A&B and ~(A).
#pragma once

#include <string_view>

#include "engine/syntax/classes.h"
#include "engine/syntax/tree_builder.h"

namespace criba::detail {

// Hands all of `pattern` to `out`, or throws a Refusal. The pattern starts in `mode`.
void ReadDefaultSyntax(std::string_view pattern, CharMode mode, bool boolean, TreeBuilder& out);

}  // namespace criba::detail
