// Table filling: round k marks the pairs of states that a word of length k, and none shorter, tells
// apart. The pairs that are never marked are equivalent.
#include "engine/automata/grid.h"
#include "engine/automata/minimize.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

constexpr int kUnmarked = -1;

// For each pair, both ways round, the round that marked it.
using Table = std::vector<std::vector<int>>;

// Marks the pairs of one round, and returns whether there were any.
bool MarkRound(const Machine& dfa, int round, Table& table, const Context& context) {
  const auto pair = [&](State p, State q) { return "(" + dfa.Name(p) + "," + dfa.Name(q) + ")"; };
  bool any = false;
  const auto mark = [&](State p, State q, const std::string& reason) {
    table[p][q] = table[q][p] = round;
    any = true;
    context.Trace("    " + pair(p, q) + reason);
  };
  for (State p = 0; p < dfa.size(); ++p) {
    for (State q = p + 1; q < dfa.size(); ++q) {
      if (round == 0 && dfa.accepting[p] != dfa.accepting[q]) mark(p, q, "");
      for (Symbol a = 0; round > 0 && table[p][q] == kUnmarked && a < dfa.alphabet.size(); ++a) {
        const State p_to = dfa.rows[p][a].to;
        const State q_to = dfa.rows[q][a].to;
        if (table[p_to][q_to] != round - 1) continue;
        mark(p, q, " on " + SpellSymbol(dfa.alphabet, a) + " goes to " + pair(p_to, q_to));
      }
    }
  }
  if (!any) context.Trace("    none");
  return any;
}

Grid Triangle(const Machine& dfa, const Table& table) {
  Grid grid;
  std::vector<std::string> foot = {""};
  for (State q = 1; q < dfa.size(); ++q) {
    grid.push_back({dfa.Name(q)});
    for (State p = 0; p < q; ++p) {
      grid.back().push_back(table[p][q] == kUnmarked ? "=" : std::to_string(table[p][q]));
    }
    foot.push_back(dfa.Name(q - 1));
  }
  grid.push_back(foot);
  return grid;
}

}  // namespace

Leaders FillTable(const Machine& dfa, const Context& context) {
  Table table(dfa.size(), std::vector<int>(dfa.size(), kUnmarked));
  context.Trace("Table filling\nRound 0 marks the pairs in which just one state accepts:");
  for (int round = 0; MarkRound(dfa, round, table, context);) {
    context.Trace("Round " + std::to_string(++round) + " marks:");
  }
  context.Trace("\nThe round that marked each pair, or = if none did:\n" +
                SpellGrid(Triangle(dfa, table)) + "\n");
  Leaders leaders(dfa.size(), 0);
  for (State state = 0; state < dfa.size(); ++state) {
    while (table[leaders[state]][state] != kUnmarked) ++leaders[state];
  }
  return leaders;
}

}  // namespace criba::detail::automata
