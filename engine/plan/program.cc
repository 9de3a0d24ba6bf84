#include "engine/plan/program.h"

namespace criba::detail {

const Nfa& Program::nfa(Direction direction) const {
  return nfas_[static_cast<size_t>(direction)].Get([&] { return Nfa(tree_, direction); });
}

const Alphabet& Program::alphabet() const {
  return alphabet_.Get([&] { return Alphabet(nfa()); });
}

const BitNfa& Program::bit_nfa(Direction direction) const {
  return bit_nfas_[static_cast<size_t>(direction)].Get(
      [&] { return BitNfa(nfa(direction), alphabet()); });
}

const std::vector<Trail>& Program::trails() const {
  return trails_.Get([&] {
    std::vector<Trail> trails;
    for (const Clue& clue : FindClues(tree_.patterns, tree_.branches, Sample({}))) {
      trails.push_back({{}, Reach(clue.before), clue.proof, clue.hit_rate, clue.hit_cost});
      for (const Factor& factor : clue.factors) trails.back().factors.Add(factor);
    }
    return trails;
  });
}

const Reach& Program::reach() const {
  return reach_.Get([&] {
    const Stretch whole = {tree_.shape.bytes, tree_.shape.min, tree_.shape.max};
    return Reach({&whole, 1});
  });
}

}  // namespace criba::detail
