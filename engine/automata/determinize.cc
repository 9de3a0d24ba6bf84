#include "engine/automata/determinize.h"

#include <algorithm>

#include "engine/automata/algebra.h"
#include "engine/automata/formats/table.h"
#include "engine/automata/sorted.h"
#include "engine/automata/spelling.h"
#include "engine/automata/subsets.h"

namespace criba::detail::automata {
namespace {

// A to ZZ. No person reads a larger automaton, so it has numbers and no trace.
constexpr size_t kMostNamed = 26 * 27;

std::string Letters(State state) {
  const auto letter = [](State n) { return std::string(1, static_cast<char>('A' + n)); };
  return state < 26 ? letter(state) : letter(state / 26 - 1) + letter(state % 26);
}

// Gives the states the names that `name` makes, unless they are long or some two are the same.
void NameStates(Machine& machine, const std::function<std::string(State)>& name) {
  constexpr size_t kLongestName = 100;
  std::vector<std::string> names;
  for (State state = 0; state < machine.size(); ++state) {
    names.push_back(name(state));
    if (names.back().size() > kLongestName) return;
  }
  std::vector<std::string> distinct = names;
  SortUnique(distinct);
  if (distinct.size() == names.size()) machine.names = std::move(names);
}

void TraceSubsets(const Machine& nfa, const Subsets& subsets, const Machine& dfa,
                  const Context& context) {
  context.Trace("Subset construction");
  if (nfa.has_epsilon) context.Trace("ε-closure(" + SpellSet(nfa, {&nfa.start, 1}) + ") = A");
  for (State set = 0; set < dfa.size(); ++set) {
    const std::vector<State> members = subsets.MembersOf(set);
    context.Trace(dfa.Name(set) + " = " + SpellSet(nfa, members));
    for (Symbol symbol = 0; symbol < nfa.alphabet.size(); ++symbol) {
      std::string target = "∅";
      for (const Arc arc : ArcsOn(dfa.rows[set], symbol)) {
        const std::string moved = SpellSet(nfa, Move(nfa, members, symbol));
        target = (nfa.has_epsilon ? "ε-closure(" + moved + ")" : moved) + " = " + dfa.Name(arc.to);
      }
      context.Trace("    on " + SpellSymbol(nfa.alphabet, symbol) + ": " + target);
    }
  }
  context.Trace("\n" + SpellGrid(TableOf(dfa)) + "\n");
}

Machine BuildDfa(const Machine& nfa, Subsets& subsets, Context& context) {
  Machine dfa;
  dfa.alphabet = nfa.alphabet;
  dfa.rows = subsets.BuildAll();
  dfa.accepting.resize(subsets.size());
  for (State set = 0; set < dfa.size(); ++set) dfa.accepting[set] = subsets.Accepts(set) ? 1 : 0;
  dfa.known_live = std::ranges::count(Live(nfa, context), 0) == 0;
  if (dfa.size() > kMostNamed) {
    context.Trace("Subset construction: " + std::to_string(dfa.size()) + " sets, too many to show");
  } else {
    NameStates(dfa, Letters);
    if (context.tracing()) TraceSubsets(nfa, subsets, dfa, context);
  }
  return dfa;
}

}  // namespace

Ref Determinize(const Ref& a, Context& context) {
  if (a->deterministic) {
    context.Trace("The automaton is deterministic already.");
    return RemoveUnreachable(a, context);
  }
  Subsets subsets(*a, Subsets::Members::kAll, context);
  Machine dfa = BuildDfa(*a, subsets, context);
  if (!a->names.empty() && !dfa.names.empty()) {
    NameStates(dfa, [&](State set) { return SpellSet(*a, subsets.MembersOf(set)); });
  }
  return Share(std::move(dfa));
}

Ref AnyDfa(const Ref& a, Context& context) {
  if (a->deterministic) return a;
  using Members = Subsets::Members;
  Subsets subsets(*a, context.tracing() ? Members::kAll : Members::kImportant, context);
  return Share(BuildDfa(*a, subsets, context));
}

Ref Complement(const Ref& a, Context& context) {
  Machine result = *Complete(a->deterministic ? a : Determinize(a, context), context);
  for (uint8_t& accepts : result.accepting) accepts ^= 1;
  result.known_live = false;
  if (context.tracing()) {
    context.Trace("Accepting states now: " + SpellSet(result, StatesWith(result.accepting, true)));
  }
  return Share(std::move(result));
}

Ref Product(const Ref& a, const Ref& b, Combination combination, Context& context) {
  const auto holds = [combination](bool in_a, bool in_b) {
    return (static_cast<unsigned>(combination) >> ((in_a ? 2 : 0) + (in_b ? 1 : 0)) & 1) != 0;
  };
  const std::pair<Ref, Ref> both = Unify(a, b, context);
  Subsets left(*both.first, Subsets::Members::kImportant, context);
  Subsets right(*both.second, Subsets::Members::kImportant, context);
  PairTable pairs;
  pairs.Intern(left.start(), right.start());
  Builder builder(context);
  size_t arcs = 0;
  for (State pair = 0; pair < pairs.size(); ++pair) {
    const auto [x, y] = pairs[pair];
    if (holds(left.Accepts(x), right.Accepts(y))) builder.Accept(pair);
    ForEachSymbol(left.Row(x), right.Row(y), [&](Symbol symbol, State x_to, State y_to) {
      if (x_to == kNoState ? !holds(false, true) : y_to == kNoState && !holds(true, false)) return;
      builder.Add(pair, symbol, pairs.Intern(x_to, y_to).id);
      ++arcs;
    });
    context.CheckStates(pairs.size());
    context.CheckBytes(pairs.bytes() + left.bytes() + right.bytes() + arcs * sizeof(Arc));
    if (pair % 1024 == 0) context.Progress(pairs.size(), "pairs");
  }

  Machine product = std::move(builder).Finish(both.first->alphabet, pairs.size(), 0);
  if (product.size() > kMostNamed) return Share(std::move(product));
  const auto spell = [](const Machine& m, const Subsets& subsets, State set) -> std::string {
    if (set == kNoState) return "∅";
    return m.deterministic ? m.Name(set) : SpellSet(m, subsets.MembersOf(set));
  };
  const auto name = [&](State pair) {
    return "(" + spell(*a, left, pairs[pair].first) + "," + spell(*b, right, pairs[pair].second) +
           ")";
  };
  if (a->deterministic && b->deterministic) NameStates(product, name);
  if (context.tracing()) {
    context.Trace("Product construction");
    if (!a->deterministic || !b->deterministic) {
      context.Trace("A subset lists only its states that accept or read a symbol.");
    }
    for (State pair = 0; product.names.empty() && pair < product.size(); ++pair) {
      context.Trace(product.Name(pair) + " = " + name(pair));
    }
    context.Trace("\n" + SpellGrid(TableOf(product)) + "\n");
  }
  return Share(std::move(product));
}

}  // namespace criba::detail::automata
