// The questions that compare automata.
#pragma once

#include <optional>
#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// A shortest word that `a` accepts and `b` does not. The two share
// an alphabet. It searches by antichains, and builds neither DFA in full.
std::optional<std::vector<Symbol>> FindExcess(const Machine& a, const Machine& b, Context& context);

fa::Verdict IsEmpty(const Machine& a, Context& context);
fa::Verdict IsSubset(const Ref& a, const Ref& b, Context& context);
fa::Verdict AreEquivalent(const Ref& a, const Ref& b, Context& context);
bool AreIsomorphic(const Ref& a, const Ref& b, Context& context);

// How a breadth-first search came to each of its nodes, which are numbered from 0.
class Trail {
 public:
  void Add(size_t parent, Symbol symbol) { steps_.push_back({symbol, static_cast<State>(parent)}); }
  [[nodiscard]] std::vector<Symbol> WordTo(size_t node) const {
    std::vector<Symbol> word;
    for (; node != 0; node = steps_[node].to) word.push_back(steps_[node].symbol);
    return {word.rbegin(), word.rend()};
  }

 private:
  std::vector<Arc> steps_ = {{kEpsilon, 0}};  // Each leads back to the parent.
};

}  // namespace criba::detail::automata
