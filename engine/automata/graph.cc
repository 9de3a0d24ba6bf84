#include "engine/automata/graph.h"

#include <map>

#include "engine/automata/reach.h"
#include "engine/syntax/classes.h"
#include "engine/syntax/limits.h"

namespace criba::detail::automata {

NodeId AddMachine(const Ref& a, const Options& options, Expr& expr, Context& context) {
  const Ref trim = Trim(a, context);
  const CharMode mode{.unicode = options.unicode, .ignore_case = options.ignore_case};
  std::map<std::vector<Symbol>, NodeId> classes;
  const auto class_of = [&](std::span<const Symbol> symbols) {
    const auto [known, is_new] = classes.try_emplace({symbols.begin(), symbols.end()});
    if (is_new) known->second = expr.AddClass(Cased(trim->alphabet.Join(symbols), mode));
    return known->second;
  };
  // A graph starts in state 0, so that state and the start trade numbers.
  const auto number = [&](State s) { return s == trim->start ? 0 : s == 0 ? trim->start : s; };
  const NodeId empty = expr.AddEmpty();
  Graph graph;
  graph.states = static_cast<uint32_t>(trim->size());
  for (State from = 0; from < trim->size(); ++from) {
    if (trim->accepting[number(from)] != 0) graph.accepting.push_back(from);
    ForEachTarget(trim->rows[number(from)], [&](State to, std::span<const Symbol> symbols) {
      if (symbols.back() == kEpsilon) {
        graph.arcs.push_back({from, empty, number(to)});
        symbols = symbols.first(symbols.size() - 1);
      }
      if (!symbols.empty()) graph.arcs.push_back({from, class_of(symbols), number(to)});
    });
    if (graph.arcs.size() > kMaxPatternGrowth) {
      Refuse("an automaton to search with is limited to " + std::to_string(kMaxPatternGrowth) +
             " arcs between different pairs of states");
    }
  }
  return expr.AddGraph(std::move(graph));
}

}  // namespace criba::detail::automata
