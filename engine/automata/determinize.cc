#include "engine/automata/determinize.h"

#include <algorithm>

#include "engine/automata/algebra.h"
#include "engine/automata/formats/table.h"
#include "engine/automata/spelling.h"
#include "engine/automata/subsets.h"

namespace criba::detail::automata {
namespace {

std::string Letters(State state) {
  const auto letter = [](State n) { return std::string(1, static_cast<char>('A' + n)); };
  return state < 26 ? letter(state) : letter(state / 26 - 1) + letter(state % 26);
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

}  // namespace criba::detail::automata
