// How a breadth-first search came to each of its nodes, which are numbered from 0.
#pragma once

#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

class Trail {
 public:
  void Add(size_t parent, Symbol symbol) { steps_.push_back({symbol, static_cast<State>(parent)}); }
  [[nodiscard]] std::vector<Symbol> WordTo(size_t node) const {
    std::vector<Symbol> word;
    for (; node != 0; node = steps_[node].to) word.push_back(steps_[node].symbol);
    return {word.rbegin(), word.rend()};
  }

 private:
  Array<Arc> steps_ = {{kEpsilon, 0}};  // Each leads back to the parent.
};

}  // namespace criba::detail::automata
