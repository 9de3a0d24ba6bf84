// Hopcroft's algorithm for partial DFAs, on the refinable partition of Valmari and Lehtinen.
//
// Every block starts as a splitter. When a block splits, its smaller part becomes a new splitter
// and the larger keeps its place, so that a state's incoming arcs are read O(log n) times.
#include <numeric>

#include "engine/automata/minimize.h"

namespace criba::detail::automata {
namespace {

class Blocks {
 public:
  explicit Blocks(const Leaders& leaders) : states_(leaders.size()), places_(leaders.size()) {
    blocks_.reserve(leaders.size());
    for (State state = 0; state < leaders.size(); ++state) {
      if (leaders[state] != state) continue;
      places_[state].block = static_cast<uint32_t>(blocks_.size());
      blocks_.push_back({0, 0, 0});
    }
    for (const State leader : leaders) ++blocks_[places_[leader].block].end;
    uint32_t first = 0;
    for (Block& block : blocks_) {
      const uint32_t size = block.end;
      block = {first, first, first};
      first += size;
    }
    for (State state = 0; state < leaders.size(); ++state) {
      const uint32_t block = places_[leaders[state]].block;
      places_[state] = {block, blocks_[block].end++};
      states_[places_[state].index] = state;
    }
  }

  [[nodiscard]] size_t size() const { return blocks_.size(); }
  [[nodiscard]] std::span<const State> members(uint32_t block) const {
    return {states_.data() + blocks_[block].first, states_.data() + blocks_[block].end};
  }

  // Parts `states`, which has no repeats, from the rest of their blocks. Adds the new blocks to
  // `splitters`.
  void Split(std::span<const State> states, std::vector<uint32_t>& splitters) {
    for (const State state : states) Mark(state);
    for (const uint32_t touched : touched_) {
      const auto [first, middle, end] = blocks_[touched];
      blocks_[touched].marked_end = first;
      if (middle == end) continue;
      const Block marked{first, first, middle};
      const Block rest{middle, middle, end};
      const bool fewer_marked = middle - first <= end - middle;
      const auto added = static_cast<uint32_t>(blocks_.size());
      blocks_[touched] = fewer_marked ? rest : marked;
      blocks_.push_back(fewer_marked ? marked : rest);
      for (const State state : members(added)) places_[state].block = added;
      splitters.push_back(added);
    }
    touched_.clear();
  }

 private:
  // A range of `states_`, with the marked states first.
  struct Block {
    uint32_t first;
    uint32_t marked_end;
    uint32_t end;
  };
  struct Place {
    uint32_t block;
    uint32_t index;  // In `states_`.
  };

  void Mark(State state) {
    Place& place = places_[state];
    Block& block = blocks_[place.block];
    if (block.end - block.first == 1) return;
    if (block.marked_end == block.first) touched_.push_back(place.block);
    const State displaced = states_[block.marked_end];
    states_[place.index] = displaced;
    places_[displaced].index = place.index;
    states_[block.marked_end] = state;
    place.index = block.marked_end++;
  }

  Array<State> states_;
  Array<Place> places_;
  Array<Block> blocks_;
  std::vector<uint32_t> touched_;
};

}  // namespace

void RefineByHopcroft(const Machine& dfa, Leaders& leaders, Context& context) {
  const Rows incoming = dfa.Incoming();
  Blocks blocks(leaders);
  std::vector<uint32_t> splitters(blocks.size());
  std::iota(splitters.begin(), splitters.end(), 0);
  std::vector<std::vector<State>> sources(dfa.alphabet.size());
  std::vector<Symbol> symbols;
  for (size_t step = 0; !splitters.empty(); ++step) {
    if (step % 4096 == 0) context.Progress(blocks.size(), "blocks");
    const uint32_t splitter = splitters.back();
    splitters.pop_back();
    for (const State state : blocks.members(splitter)) {
      for (const Arc arc : incoming[state]) {
        if (sources[arc.symbol].empty()) symbols.push_back(arc.symbol);
        sources[arc.symbol].push_back(arc.to);
      }
    }
    for (const Symbol symbol : symbols) {
      blocks.Split(sources[symbol], splitters);
      sources[symbol].clear();
    }
    symbols.clear();
  }
  for (uint32_t block = 0; block < blocks.size(); ++block) {
    for (const State state : blocks.members(block)) leaders[state] = blocks.members(block)[0];
  }
}

}  // namespace criba::detail::automata
