#include "engine/automata/minimize.h"

#include "engine/automata/algebra.h"
#include "engine/automata/determinize.h"
#include "engine/automata/reach.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

// The table of pairs for more states than this is wider than any screen.
constexpr size_t kMostTraced = 60;

// One state for each block that can be reached, numbered breadth first.
Machine Quotient(const Machine& dfa, const Leaders& leaders) {
  Machine result;
  result.alphabet = dfa.alphabet;
  result.known_live = true;
  Rows& rows = result.rows;
  rows.first.reserve(dfa.size() + 1);
  rows.arcs.reserve(dfa.rows.arcs.size());
  result.accepting.reserve(dfa.size());
  Array<State> number(dfa.size(), kNoState);
  Array<State> order(dfa.size() + 1);
  order[0] = leaders[dfa.start];
  number[order[0]] = 0;
  State count = 1;
  // A batch of the queue goes through each step in turn, so that its cache misses overlap.
  constexpr size_t kBatch = 256;
  for (size_t begin = 0, end = 1; begin < end;) {
    const std::span<const State> batch(&order[begin], end - begin);
    for (const State state : batch) Prefetch(dfa.rows[state].data());
    const size_t first_arc = rows.arcs.size();
    for (const State state : batch) {
      rows.first.push_back(static_cast<uint32_t>(rows.arcs.size()));
      result.accepting.push_back(dfa.accepting[state]);
      for (const Arc arc : dfa.rows[state]) rows.arcs.push_back(arc);
    }
    const std::span<Arc> arcs = std::span(rows.arcs).subspan(first_arc);
    for (Arc& arc : arcs) {
      arc.to = leaders[arc.to];
      Prefetch(&number[arc.to]);
    }
    for (Arc& arc : arcs) {
      const State known = number[arc.to];
      order[count] = arc.to;
      arc.to = number[arc.to] = std::min(known, count);
      count += known == kNoState ? 1 : 0;
    }
    begin = end;
    end = std::min<size_t>(count, begin + kBatch);
  }
  rows.first.push_back(static_cast<uint32_t>(rows.arcs.size()));
  return result;
}

// Shows the textbook method, and which state of `minimal` each class becomes.
void TraceTableFilling(const Ref& dfa, const Machine& minimal, Context& context) {
  const Ref reachable = RemoveUnreachable(dfa, context);
  if (reachable->size() > kMostTraced) {
    context.Trace("Table filling: " + std::to_string(reachable->size()) +
                  " states, too many to show");
    return;
  }
  const Ref complete = Complete(reachable, context);
  const Leaders leaders = FillTable(*complete, context);
  std::vector<std::vector<State>> classes(complete->size());
  for (State state = 0; state < leaders.size(); ++state) classes[leaders[state]].push_back(state);

  context.Trace("Classes:");
  std::vector<State> leader_of(minimal.size(), leaders[complete->start]);
  for (State state = 0; state < minimal.size(); ++state) {
    for (const Arc arc : minimal.rows[state]) {
      leader_of[arc.to] = leaders[complete->rows[leader_of[state]][arc.symbol].to];
    }
    context.Trace(minimal.Name(state) + " = " + SpellSet(*complete, classes[leader_of[state]]));
    classes[leader_of[state]].clear();
  }
  for (const std::vector<State>& rest : classes) {
    if (!rest.empty()) context.Trace(SpellSet(*complete, rest) + " is dead");
  }
  context.Trace("");
}

}  // namespace

Ref Minimize(const Ref& a, Context& context) {
  const Ref dfa = AnyDfa(a, context);
  Context untraced = context.Untraced();
  const Ref live = RemoveDead(dfa, untraced);
  Guess guess = GroupBySignature(*live, context);
  if (!guess.exact) RefineByHopcroft(*live, guess.leaders, context);
  Machine minimal = Quotient(*live, guess.leaders);
  if (context.tracing()) TraceTableFilling(dfa, minimal, context);
  return Share(std::move(minimal));
}

}  // namespace criba::detail::automata
