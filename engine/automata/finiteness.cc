#include "engine/automata/finiteness.h"

#include <algorithm>
#include <deque>

#include "engine/automata/reach.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

// Shortest paths, on which an ε-arc has no length.
class Paths {
 public:
  Paths(const Rows& rows, std::span<const State> sources)
      : length_(rows.first.size() - 1, kNoState), back_(length_.size(), {kEpsilon, kNoState}) {
    std::deque<std::pair<State, uint32_t>> queue;
    for (const State source : sources) queue.emplace_back(source, length_[source] = 0);
    while (!queue.empty()) {
      const auto [state, length] = queue.front();
      queue.pop_front();
      if (length > length_[state]) continue;
      for (const Arc arc : rows[state]) {
        const uint32_t further = length + (arc.symbol == kEpsilon ? 0 : 1);
        if (further >= length_[arc.to]) continue;
        length_[arc.to] = further;
        back_[arc.to] = {arc.symbol, state};
        queue.emplace(further == length ? queue.begin() : queue.end(), arc.to, further);
      }
    }
  }

  [[nodiscard]] uint64_t length(State state) const { return length_[state]; }
  // The symbols on the way from `state` back to a source.
  [[nodiscard]] std::vector<Symbol> Back(State state) const {
    std::vector<Symbol> word;
    for (; back_[state].to != kNoState; state = back_[state].to) {
      if (back_[state].symbol != kEpsilon) word.push_back(back_[state].symbol);
    }
    return word;
  }
  [[nodiscard]] std::vector<Symbol> To(State state) const {
    const std::vector<Symbol> word = Back(state);
    return {word.rbegin(), word.rend()};
  }

 private:
  std::vector<uint32_t> length_;
  std::vector<Arc> back_;
};

// For each state, the root of its strongly connected component, by Kosaraju's two searches. All
// states of `a` can be reached.
std::vector<State> Components(const Machine& a, const Rows& incoming) {
  std::vector<State> finished;
  Marks seen(a.size(), 0);
  seen[a.start] = 1;
  for (std::vector<std::pair<State, size_t>> path = {{a.start, 0}}; !path.empty();) {
    auto& [state, next] = path.back();
    if (next == a.rows[state].size()) {
      finished.push_back(state);
      path.pop_back();
    } else if (const State to = a.rows[state][next++].to; std::exchange(seen[to], 1) == 0) {
      path.emplace_back(to, 0);
    }
  }
  std::vector<State> root_of(a.size(), kNoState);
  std::vector<State> stack;
  std::ranges::reverse(finished);
  for (const State root : finished) {
    for (stack.push_back(root); !stack.empty();) {
      const State state = stack.back();
      stack.pop_back();
      if (root_of[state] != kNoState) continue;
      root_of[state] = root;
      for (const Arc arc : incoming[state]) stack.push_back(arc.to);
    }
  }
  return root_of;
}

}  // namespace

std::optional<fa::Pumping> FindLoop(const Ref& a, Context& context) {
  Context untraced = context.Untraced();
  const Ref trim = Trim(a, untraced);
  const Rows incoming = trim->Incoming();
  const std::vector<State> root_of = Components(*trim, incoming);
  Marks pumps(trim->size(), 0);  // By root: whether the component reads a symbol.
  for (State state = 0; state < trim->size(); ++state) {
    for (const Arc arc : trim->rows[state]) {
      if (arc.symbol != kEpsilon && root_of[arc.to] == root_of[state]) pumps[root_of[state]] = 1;
    }
  }

  const Paths from_start(trim->rows, {&trim->start, 1});
  const Paths to_accept(incoming, StatesWith(trim->accepting, true));
  const auto through = [&](State s) { return from_start.length(s) + to_accept.length(s); };
  State pivot = kNoState;
  for (State state = 0; state < trim->size(); ++state) {
    if (pumps[root_of[state]] == 0) continue;
    if (pivot == kNoState || through(state) < through(pivot)) pivot = state;
  }
  if (pivot == kNoState) return std::nullopt;

  const Paths from_pivot(trim->rows, {&pivot, 1});
  const Paths to_pivot(incoming, {&pivot, 1});
  uint64_t shortest = UINT64_MAX;
  std::pair<State, Arc> best{};
  for (State state = 0; state < trim->size(); ++state) {
    for (const Arc arc : trim->rows[state]) {
      const uint64_t length = from_pivot.length(state) + to_pivot.length(arc.to);
      if (arc.symbol == kEpsilon || length >= shortest) continue;
      shortest = length;
      best = {state, arc};
    }
  }
  std::vector<Symbol> loop = from_pivot.To(best.first);
  loop.push_back(best.second.symbol);
  for (const Symbol symbol : to_pivot.Back(best.second.to)) loop.push_back(symbol);
  return fa::Pumping{SpellExample(a->alphabet, from_start.To(pivot)),
                     SpellExample(a->alphabet, loop),
                     SpellExample(a->alphabet, to_accept.Back(pivot))};
}

}  // namespace criba::detail::automata
