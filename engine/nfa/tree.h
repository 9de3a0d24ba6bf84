// Some expressions of a Patterns, taken as the alternatives of one: what a matcher is built for.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/nfa/patterns.h"
#include "engine/nfa/shape.h"
#include "engine/nfa/units.h"

namespace criba::detail {

struct Branch {
  NodeId root = 0;
  uint32_t label = 0;  // What a match of it reports. Labels never decrease along the branches.
};

struct Tree {
  Tree(const Patterns& source, std::vector<Branch> alternatives);

  [[nodiscard]] const Expr& expr() const { return patterns.expr(); }

  const Patterns& patterns;
  std::vector<Branch> branches;
  Shape shape;
  Units units;
  // Whether the longest match is wanted, and can differ from the first choice.
  bool longest = false;
};

}  // namespace criba::detail
