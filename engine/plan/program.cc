#include "engine/plan/program.h"

#include "engine/plan/items.h"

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

const std::vector<Trail>& Program::trails(bool by_line_end) const {
  return trails_[by_line_end ? 1 : 0].Get([&] {
    std::vector<Trail> trails;
    for (const Clue& clue : FindClues(tree_.patterns, tree_.branches, by_line_end)) {
      trails.push_back({{},
                        Reach(clue.before),
                        clue.proof,
                        std::optional<Witness>(clue.witness),
                        clue.has_line_end,
                        clue.hit_rate,
                        clue.hit_cost});
      for (const Factor& factor : clue.factors) trails.back().factors.Add(factor);
    }
    return trails;
  });
}

const Reach& Program::reach() const {
  return reach_.Get([&] {
    std::vector<Stretch> stretches = {{tree_.shape.bytes, 0, tree_.shape.max}};
    if (tree_.branches.size() == 1 && tree_.shape.max == kNoLimit) {
      stretches.clear();
      for (const Item& item : ItemsOf(tree_.patterns, tree_.branches[0].root)) {
        stretches.push_back({item.shape.bytes, 0, item.shape.max});
      }
    }
    return Reach(stretches);
  });
}

}  // namespace criba::detail
