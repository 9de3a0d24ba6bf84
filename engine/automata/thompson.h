// From an expression tree to an ε-NFA, by Thompson's construction.
#pragma once

#include <criba/options.h>

#include <string_view>

#include "engine/automata/machine.h"
#include "engine/syntax/expr.h"

namespace criba::detail::automata {

// Where in a text the expression is to match.
enum class Scope : uint8_t {
  kWhole,  // All of it.
  kLine,   // Anywhere in it; the text holds no line feed.
  kPart,   // All of a part, with unknown neighbours, so that assertions are refused.
};

// The texts in which `root` matches. The alphabet is the characters that it mentions, or for kLine
// all of them. A complement is over all characters that `options` know. Refuses a mix of bytes and
// Unicode characters, since these overlap.
Ref Thompson(const Expr& expr, NodeId root, Scope scope, const Options& options, Context& context);

Ref FromPattern(std::string_view pattern, Options options, Context& context);

}  // namespace criba::detail::automata
