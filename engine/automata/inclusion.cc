// Inclusion by antichains (De Wulf, Doyen, Henzinger and Raskin, CAV 2006).
//
// The search pairs a state of A with the set of states that B can be in after the same word. A pair
// is dropped if another has the same state, a subset and a word that is no longer, since whatever B
// rejects from the larger set it rejects from the smaller. It goes breadth first, so the first
// witness is a shortest one.
#include "engine/automata/inclusion.h"

#include <algorithm>

#include "engine/automata/algebra.h"
#include "engine/automata/pair_table.h"
#include "engine/automata/spelling.h"
#include "engine/automata/subsets.h"
#include "engine/automata/trail.h"
#include "engine/system/prefetch.h"

namespace criba::detail::automata {
namespace {

// Whether a state accepts and stays on every symbol.
bool AcceptsAll(const Machine& machine, State state) {
  const auto stays = [state](Arc arc) { return arc.to == state && arc.symbol != kEpsilon; };
  return machine.accepting[state] != 0 &&
         static_cast<size_t>(std::ranges::count_if(machine.rows[state], stays)) ==
             machine.alphabet.size();
}

class ExcessSearch {
 public:
  ExcessSearch(const Machine& a, const Machine& b, Context& context)
      : a_(a),
        context_(context),
        closer_(a.rows),
        sets_(b, Subsets::Members::kImportant, context),
        chains_(b.deterministic ? 0 : a.size()) {
    for (State state = 0; state < b.size() && all_accepting_ == kNoState; ++state) {
      if (AcceptsAll(b, state)) all_accepting_ = state;
    }
    states_ = {a.start};
    if (Visit(sets_.start())) witness_.emplace();
  }

  [[nodiscard]] const std::optional<std::vector<Symbol>>& witness() const { return witness_; }
  [[nodiscard]] bool finished() const { return witness_ || next_ == nodes_.size(); }
  [[nodiscard]] size_t bytes() const { return pairs_.bytes() + sets_.bytes(); }

  // Tries the words that are one symbol longer. `other_bytes` count towards the memory limit too.
  void Deepen(size_t other_bytes = 0) {
    deepest_ = pairs_.size();
    for (const size_t end = nodes_.size(); next_ < end; ++next_) {
      if (next_ % kLookAhead == 0) {
        for (size_t node = next_; node < std::min(end, next_ + kLookAhead); ++node) {
          sets_.Expect(nodes_[node].set);
        }
      }
      if (Expand(next_)) {
        witness_ = trail_.WordTo(nodes_.size() - 1);
        return;
      }
      context_.CheckStates(pairs_.size());
      context_.CheckBytes(bytes() + other_bytes);
      if (next_ % 1024 == 0) context_.Progress(pairs_.size(), "pairs");
    }
  }

 private:
  // The pairs that one word was the first to reach.
  struct Node {
    State set;
    uint32_t end;  // In `pairs_`.
  };

  // Visits a node's word with each further symbol, and returns true at a witness.
  bool Expand(size_t node) {
    arcs_.clear();
    for (size_t i = node == 0 ? 0 : nodes_[node - 1].end; i < nodes_[node].end; ++i) {
      if (dropped_[i] != 0) continue;
      for (const Arc arc : a_.rows[pairs_[i].first]) {
        if (arc.symbol != kEpsilon) arcs_.push_back(arc);
      }
    }
    std::ranges::sort(arcs_, {}, &Arc::symbol);
    for (size_t i = 0; i < arcs_.size();) {
      const Symbol symbol = arcs_[i].symbol;
      for (states_.clear(); i < arcs_.size() && arcs_[i].symbol == symbol; ++i) {
        states_.push_back(arcs_[i].to);
      }
      const size_t known = nodes_.size();
      const bool found = Visit(sets_.Step(nodes_[node].set, symbol));
      if (nodes_.size() > known) trail_.Add(node, symbol);
      if (found) return true;
    }
    return false;
  }

  // Pairs `states_` with `set`, makes a node of the new pairs if there are any, and returns whether
  // its word is a witness.
  bool Visit(State set) {
    if (sets_.Contains(set, all_accepting_)) return false;
    closer_.Close(states_);
    for (const State state : states_) pairs_.Expect(state, set);
    const size_t known = pairs_.size();
    bool accepted = false;
    for (const State state : states_) {
      if (Admit(state, set)) accepted |= a_.accepting[state] != 0;
    }
    if (pairs_.size() > known) nodes_.push_back({set, static_cast<uint32_t>(pairs_.size())});
    return accepted && !sets_.Accepts(set);
  }

  // Adds a pair unless a known one subsumes it, and drops those that it subsumes.
  bool Admit(State state, State set) {
    // Past this many pairs, scanning costs more than it prunes; `pairs_` still drops repeats.
    constexpr size_t kLongestChain = 32;
    const auto subsumes = [&](State old) { return sets_.Includes(set, pairs_[old].second); };
    if (!chains_.empty() && std::ranges::any_of(chains_[state], subsumes)) return false;
    const auto [pair, is_new] = pairs_.Intern(state, set);
    if (!is_new) return false;
    dropped_.push_back(0);
    if (chains_.empty()) return true;
    std::erase_if(chains_[state], [&](State old) {
      if (!sets_.Includes(pairs_[old].second, set)) return false;
      if (old >= deepest_) dropped_[old] = 1;
      return true;
    });
    if (chains_[state].size() < kLongestChain) chains_[state].push_back(pair);
    return true;
  }

  const Machine& a_;
  Context& context_;
  Closer closer_;
  Subsets sets_;
  State all_accepting_ = kNoState;  // A state of B past which nothing can be in excess.
  // For each state of A its least pairs, by number. A DFA's sets never hold one another.
  std::vector<std::vector<State>> chains_;
  PairTable pairs_;
  Marks dropped_;
  size_t deepest_ = 0;  // The first pair of the length of word that is being reached.
  Array<Node> nodes_;
  size_t next_ = 0;  // The first node that is not expanded yet.
  Trail trail_;
  std::optional<std::vector<Symbol>> witness_;
  std::vector<Arc> arcs_;
  std::vector<State> states_;
};

fa::Verdict VerdictOf(const std::optional<std::vector<Symbol>>& witness, const Alphabet& alphabet) {
  if (!witness) return {};
  return {false, SpellExample(alphabet, *witness)};
}

}  // namespace

std::optional<std::vector<Symbol>> FindExcess(const Machine& a, const Machine& b,
                                              Context& context) {
  ExcessSearch search(a, b, context);
  while (!search.finished()) search.Deepen();
  return search.witness();
}

fa::Verdict IsEmpty(const Machine& a, Context& context) {
  // The search makes one pair for each state, so it builds nothing that needs a limit.
  Context unlimited = context.WithLimit(Context::kMostStates);
  return VerdictOf(FindExcess(a, Builder(context).Finish(a.alphabet, 1, 0), unlimited), a.alphabet);
}

fa::Verdict IsSubset(const Ref& a, const Ref& b, Context& context) {
  const auto [left, right] = Unify(a, b, context);
  return VerdictOf(FindExcess(*left, *right, context), left->alphabet);
}

fa::Verdict AreEquivalent(const Ref& a, const Ref& b, Context& context) {
  const auto [left, right] = Unify(a, b, context);
  // The two keep in step, so that a short witness on one side spares a long search on the other.
  ExcessSearch first(*left, *right, context);
  ExcessSearch second(*right, *left, context);
  const auto& witness = first.witness();
  const auto& other = second.witness();
  while (!witness && !other && !(first.finished() && second.finished())) {
    first.Deepen(second.bytes());
    second.Deepen(first.bytes());
  }
  if (other && (!witness || *other < *witness)) {
    return {false, SpellExample(left->alphabet, *other), false};
  }
  return VerdictOf(witness, left->alphabet);
}

}  // namespace criba::detail::automata
