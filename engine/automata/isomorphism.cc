// Isomorphism. Two DFAs with no unreachable state are walked side by side. Anything else is a graph
// problem: states are coloured by their neighbourhoods, and ties are broken by trial.
#include "engine/automata/isomorphism.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "engine/automata/algebra.h"
#include "engine/automata/reach.h"
#include "engine/automata/sorted.h"

namespace criba::detail::automata {
namespace {

// Whether `image`, which gives each state of `a` a different one of `b`, keeps all that matters.
bool IsIsomorphism(const Machine& a, const Machine& b, std::span<const State> image) {
  for (State state = 0; state < a.size(); ++state) {
    const std::span<const Arc> row = b.rows[image[state]];
    if (a.accepting[state] != b.accepting[image[state]] || a.rows[state].size() != row.size()) {
      return false;
    }
    for (const Arc arc : a.rows[state]) {
      if (!std::ranges::binary_search(row, Rank({arc.symbol, image[arc.to]}), {}, Rank)) {
        return false;
      }
    }
  }
  return image[a.start] == b.start;
}

// Each state's distance from the start, and the states that have one, breadth first.
struct Walk {
  explicit Walk(const Machine& machine) : depth(machine.size(), kNoState), order{machine.start} {
    depth[machine.start] = 0;
    for (size_t next = 0; next < order.size(); ++next) {
      for (const Arc arc : machine.rows[order[next]]) {
        if (depth[arc.to] != kNoState) continue;
        depth[arc.to] = depth[order[next]] + 1;
        order.push_back(arc.to);
      }
    }
  }

  std::vector<State> depth;
  std::vector<State> order;
};

uint64_t Scramble(uint64_t value) {
  value = (value ^ value >> 31) * 0x9E3779B97F4A7C15;
  return (value ^ value >> 29) * 0xD6E8FEB86659FD93 + 1;
}

class ColourSearch {
 public:
  // The colours of the states of each automaton. An isomorphism must keep them.
  using Colours = std::array<std::vector<uint64_t>, 2>;

  ColourSearch(const Machine& a, const Machine& b, Context& context)
      : machines_{&a, &b}, context_(context) {}

  bool Search(Colours colours) {
    if (!Refine(colours)) return false;
    const std::vector<State> a_order = ByColour(colours[0]);
    const std::vector<State> b_order = ByColour(colours[1]);
    std::vector<State> image(a_order.size());
    for (size_t i = 0; i < image.size(); ++i) image[a_order[i]] = b_order[i];
    if (IsIsomorphism(*machines_[0], *machines_[1], image)) return true;

    const auto tie =
        std::ranges::adjacent_find(a_order, {}, [&](State s) { return colours[0][s]; });
    if (tie == a_order.end()) return false;
    const uint64_t colour = colours[0][*tie];
    return std::ranges::any_of(b_order, [&](State partner) {
      if (colours[1][partner] != colour) return false;
      Colours trial = colours;
      trial[0][*tie] = trial[1][partner] = Scramble(~colour);
      return Search(std::move(trial));
    });
  }

 private:
  static std::vector<State> ByColour(const std::vector<uint64_t>& colours) {
    std::vector<State> order(colours.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](State state) { return colours[state]; });
    return order;
  }

  static void Recolour(const Machine& machine, std::vector<uint64_t>& colours) {
    std::vector<uint64_t> next(colours.size());
    std::ranges::transform(colours, next.begin(), Scramble);
    for (State state = 0; state < machine.size(); ++state) {
      for (const Arc arc : machine.rows[state]) {
        next[state] += Scramble(colours[arc.to] + Scramble(uint64_t{arc.symbol} * 2 + 1));
        next[arc.to] += Scramble(colours[state] + Scramble(uint64_t{arc.symbol} * 2 + 2));
      }
    }
    colours = std::move(next);
  }

  // Recolours until no colour splits. Fails if the two come to have different colours.
  bool Refine(Colours& colours) {
    for (size_t count = 0;;) {
      // Each round counts as memory that it might keep, which bounds the time too.
      spent_ += 16 * (machines_[0]->size() + 1) + machines_[0]->rows.arcs.size();
      context_.CheckBytes(spent_);
      context_.Progress(++rounds_, "rounds of colouring");
      Colours sorted;
      for (size_t side = 0; side < 2; ++side) {
        Recolour(*machines_[side], colours[side]);
        sorted[side] = colours[side];
        std::ranges::sort(sorted[side]);
      }
      if (sorted[0] != sorted[1]) return false;
      SortUnique(sorted[0]);
      if (sorted[0].size() <= count) return true;
      count = sorted[0].size();
    }
  }

  std::array<const Machine*, 2> machines_;
  Context& context_;
  size_t spent_ = 0;
  size_t rounds_ = 0;
};

}  // namespace

bool AreIsomorphic(const Ref& a, const Ref& b, Context& context) {
  if (a->size() != b->size()) return false;
  const auto [left, right] = Unify(a, b, context);
  const std::array<const Machine*, 2> machines = {left.get(), right.get()};
  const std::array walks = {Walk(*left), Walk(*right)};
  if (walks[0].order.size() != walks[1].order.size()) return false;
  if (left->deterministic && walks[0].order.size() == left->size()) {
    std::vector<State> image(left->size());
    for (size_t i = 0; i < image.size(); ++i) image[walks[0].order[i]] = walks[1].order[i];
    return IsIsomorphism(*left, *right, image);
  }
  ColourSearch::Colours colours;
  for (size_t side = 0; side < 2; ++side) {
    for (State state = 0; state < left->size(); ++state) {
      colours[side].push_back(
          Scramble(uint64_t{walks[side].depth[state]} * 2 + machines[side]->accepting[state]));
    }
  }
  return ColourSearch(*left, *right, context).Search(std::move(colours));
}

}  // namespace criba::detail::automata
