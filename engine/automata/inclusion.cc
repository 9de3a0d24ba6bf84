// Inclusion by antichains (De Wulf, Doyen, Henzinger and Raskin, CAV 2006).
//
// The search pairs a state of A with the set of states that B can be in after the same word. A pair
// is dropped if another has the same state, a subset and a word that is no longer, since whatever B
// rejects from the larger set it rejects from the smaller. It goes breadth first, so the first
// witness is a shortest one.
#include "engine/automata/inclusion.h"

#include <algorithm>

#include "engine/automata/algebra.h"
#include "engine/automata/spelling.h"
#include "engine/automata/subsets.h"
#include "engine/automata/trail.h"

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
  }

  std::optional<std::vector<Symbol>> Run() {
    std::vector<State> states = {a_.start};
    if (Visit(states, sets_.start())) return std::vector<Symbol>();
    std::vector<Arc> arcs;
    for (size_t node = 0; node < nodes_.size(); ++node) {
      arcs.clear();
      if (nodes_[node].end > deepest_) deepest_ = pairs_.size();
      for (size_t i = node == 0 ? 0 : nodes_[node - 1].end; i < nodes_[node].end; ++i) {
        if (dropped_[i] != 0) continue;
        for (const Arc arc : a_.rows[pairs_[i].first]) {
          if (arc.symbol != kEpsilon) arcs.push_back(arc);
        }
      }
      std::ranges::sort(arcs, {}, &Arc::symbol);
      for (size_t i = 0; i < arcs.size();) {
        const Symbol symbol = arcs[i].symbol;
        for (states.clear(); i < arcs.size() && arcs[i].symbol == symbol; ++i) {
          states.push_back(arcs[i].to);
        }
        const size_t next = nodes_.size();
        const bool found = Visit(states, sets_.Step(nodes_[node].set, symbol));
        if (nodes_.size() > next) trail_.Add(node, symbol);
        if (found) return trail_.WordTo(next);
      }
      context_.CheckStates(pairs_.size());
      context_.CheckBytes(pairs_.bytes() + sets_.bytes());
      if (node % 1024 == 0) context_.Progress(pairs_.size(), "pairs");
    }
    return std::nullopt;
  }

 private:
  // The pairs that one word was the first to reach.
  struct Node {
    State set;
    uint32_t end;  // In `pairs_`.
  };

  // Makes a node of the new pairs, if there are any, and returns whether its word is a witness.
  bool Visit(std::vector<State>& states, State set) {
    if (sets_.Contains(set, all_accepting_)) return false;
    closer_.Close(states);
    const size_t known = pairs_.size();
    bool accepted = false;
    for (const State state : states) {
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
  std::vector<Node> nodes_;
  Trail trail_;
};

fa::Verdict VerdictOf(const std::optional<std::vector<Symbol>>& witness, const Alphabet& alphabet) {
  if (!witness) return {};
  return {false, SpellExample(alphabet, *witness)};
}

}  // namespace

std::optional<std::vector<Symbol>> FindExcess(const Machine& a, const Machine& b,
                                              Context& context) {
  return ExcessSearch(a, b, context).Run();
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
  const auto witness = FindExcess(*left, *right, context);
  const auto other = FindExcess(*right, *left, context);
  if (other &&
      (!witness || std::pair(other->size(), *other) < std::pair(witness->size(), *witness))) {
    return {false, SpellExample(left->alphabet, *other), false};
  }
  return VerdictOf(witness, left->alphabet);
}

}  // namespace criba::detail::automata
