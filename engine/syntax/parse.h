// Pattern text to expression tree, for every Syntax.
#pragma once

#include <criba/options.h>
#include <criba/result.h>

#include <span>
#include <string_view>

#include "engine/syntax/expr.h"

namespace criba::detail {

// One Pattern for each of `patterns`, with `whole_words` and `whole_text` spelled as assertions
// around it. Refuses what is past the limits on nesting, repeat counts and compiled size, so that
// nothing after it can fail.
Result<Expr> Parse(std::span<const std::string_view> patterns, const Options& options);

// Wraps `root` in the assertions that `whole_words` and `whole_text` stand for.
NodeId ApplyBoundaryOptions(Expr& expr, NodeId root, const Options& options);

}  // namespace criba::detail
