// The subset construction, on demand: a DFA whose states are built when they are first asked for.
//
// Sets are interned in the lazy DFA's state table: as bitsets for a small NFA, as sorted lists for
// a large one. A DFA stands for itself, and nothing is built.
#pragma once

#include <span>
#include <vector>

#include "engine/automata/machine.h"
#include "engine/automata/reach.h"
#include "engine/match/state_table.h"

namespace criba::detail::automata {

// Sets are numbered in the order of their discovery. kNoState is the empty set, which no arc leads
// to, and which Accepts, Row and Step take too.
class Subsets {
 public:
  enum class Members : uint8_t {
    kAll,        // Whole ε-closures, as in the textbooks.
    kImportant,  // Only the states that accept or read a symbol, which makes fewer sets.
  };

  // Keeps references to `nfa` and `context`.
  Subsets(const Machine& nfa, Members members, Context& context);

  [[nodiscard]] State start() const { return nfa_.deterministic ? nfa_.start : 0; }
  // The sets found so far.
  [[nodiscard]] size_t size() const { return accepts_.size(); }
  [[nodiscard]] size_t bytes() const { return table_.bytes() + arcs_.size() * sizeof(Arc); }
  [[nodiscard]] bool Accepts(State set) const {
    return set != kNoState && (nfa_.deterministic ? nfa_.accepting : accepts_)[set] != 0;
  }

  // Says that a set's row will be asked for soon. Several such rows are built together, so that
  // their cache misses overlap.
  void Expect(State set);
  // The arcs of a set, in order. They last until the next Expect, Row or Step.
  std::span<const Arc> Row(State set);
  State Step(State set, Symbol symbol);
  // All rows. Only for an NFA, and in place of the three above.
  Rows BuildAll();

  [[nodiscard]] std::vector<State> MembersOf(State set) const;
  [[nodiscard]] bool Contains(State set, State member) const;
  [[nodiscard]] bool Includes(State set, State subset) const;

 private:
  // The sets that some arcs lead to, before they are interned.
  struct Targets {
    std::vector<Symbol> symbols;
    std::vector<uint32_t> ends;  // Of each key in `words`.
    std::vector<uint64_t> words;

    [[nodiscard]] StateKey key(size_t i) const {
      return {words.data() + (i == 0 ? 0 : ends[i - 1]), words.data() + ends[i]};
    }
  };

  struct Extent {
    uint32_t first = kNoState;
    uint32_t size = 0;
  };

  void PrepareBitsets();
  // Closes `states`, drops the members that do not count, and appends their key to `words`.
  void AppendKey(std::vector<State>& states, std::vector<uint64_t>& words);
  // Adds to `targets_`.
  void FindTargets(State set);
  template <size_t kWidth>
  void FindBitsetTargets(StateKey set);
  void FindListTargets(State set);
  // Interns `targets_` as further `arcs_`, and clears it.
  void InternTargets();
  State Intern(StateKey key);

  const Machine& nfa_;
  Context& context_;
  Members members_;
  Closer closer_;
  StateTable table_;
  Marks accepts_;
  Array<Extent> rows_;  // In `arcs_`.
  Array<Arc> arcs_;
  Targets targets_;

  // For bitsets:
  size_t width_ = 0;                 // Words in a set; 0 if sets are lists.
  std::vector<uint64_t> accepting_;  // A set.
  std::vector<uint64_t> reading_;    // A set: the states with an arc on a symbol.
  std::vector<uint64_t> closures_;   // A set for each state.
  std::vector<uint64_t> gathered_;   // A set for each symbol, empty between calls.
  // For lists: the targets on each symbol, empty between calls.
  std::vector<std::vector<State>> buckets_;
};

// Calls `visit(symbol, a_to, b_to)` for each symbol of either row, with kNoState for a missing arc.
template <class Visit>
void ForEachSymbol(std::span<const Arc> a, std::span<const Arc> b, Visit visit) {
  for (size_t i = 0, j = 0; i < a.size() || j < b.size();) {
    const Symbol in_a = i < a.size() ? a[i].symbol : kEpsilon;
    const Symbol in_b = j < b.size() ? b[j].symbol : kEpsilon;
    const Symbol symbol = std::min(in_a, in_b);
    const State a_to = in_a == symbol ? a[i++].to : kNoState;
    const State b_to = in_b == symbol ? b[j++].to : kNoState;
    visit(symbol, a_to, b_to);
  }
}

}  // namespace criba::detail::automata
