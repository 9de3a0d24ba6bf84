// A pattern as a sequence of items, with its groups opened: the form in which clues are sought.
#pragma once

#include <vector>

#include "engine/nfa/shape.h"
#include "engine/plan/reach.h"

namespace criba::detail {

struct Item {
  NodeId node = 0;
  Repeat repeat = {1, 1};
  Shape shape;      // With the repeat.
  Stretch stretch;  // As a part that comes before a factor.
};

std::vector<Item> ItemsOf(const Patterns& patterns, NodeId root);

}  // namespace criba::detail
