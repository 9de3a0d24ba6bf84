// A pattern as a sequence of items, with its groups opened: the form in which clues are sought.
#pragma once

#include <vector>

#include "engine/nfa/shape.h"
#include "engine/plan/reach.h"

namespace criba::detail {

struct Item {
  NodeId node = 0;
  Repeat repeat = {1, 1};
  Shape shape;             // With the repeat.
  size_t max_to_test = 0;  // As a Stretch has it.
};

std::vector<Item> ItemsOf(const Patterns& patterns, NodeId root);

// Appends what `item` is as a part that comes before a factor.
void AppendStretches(const Patterns& patterns, const Item& item, std::vector<Stretch>& stretches);

}  // namespace criba::detail
