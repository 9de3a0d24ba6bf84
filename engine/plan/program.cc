#include "engine/plan/program.h"

#include "engine/plan/items.h"

namespace criba::detail {

Trail::Trail(const Clue& clue)
    : reach(clue.before),
      proof(clue.proof),
      has_line_end(clue.has_line_end),
      hit_rate(clue.hit_rate * clue.Witnessed()),
      hit_cost(clue.hit_cost) {
  for (const Factor& factor : clue.factors) factors.Add(factor);
  if (clue.witness) witness = clue.witness->Build();
}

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
    const std::vector<Clue> clues = FindClues(tree_.patterns, tree_.branches, by_line_end);
    return std::vector<Trail>(clues.begin(), clues.end());
  });
}

std::optional<StreamProgram> Program::CompileStreams(std::optional<LineEnds> lines) const {
  if (engine() != Engine::kAuto || !StreamProgram::Suits(tree_, lines)) return std::nullopt;
  const bool utf8 = tree_.units.encoding == Encoding::kUtf8;
  return StreamProgram::Compile(tree_, utf8 ? &alphabet() : nullptr, lines);
}

const Reach& Program::reach() const {
  return reach_.Get([&] {
    const Shape& shape = tree_.shape;
    if (tree_.branches.size() != 1 || shape.max != kNoLimit) {
      return Reach(std::array{Stretch{shape.bytes, 0, shape.max}});
    }
    std::vector<Stretch> stretches;
    for (const Item& item : ItemsOf(tree_.patterns, tree_.branches[0].root)) {
      AppendStretches(tree_.patterns, item, stretches);
    }
    for (Stretch& stretch : stretches) stretch.min = 0;
    return Reach(stretches);
  });
}

}  // namespace criba::detail
