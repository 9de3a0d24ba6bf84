#include "engine/automata/nerode.h"

#include "engine/automata/algebra.h"
#include "engine/automata/minimize.h"
#include "engine/automata/pair_table.h"
#include "engine/automata/spelling.h"
#include "engine/automata/subsets.h"
#include "engine/automata/trail.h"
#include "engine/automata/words.h"

namespace criba::detail::automata {

std::vector<std::string> Classes(const Ref& a, Context& context) {
  Context untraced = context.Untraced();
  const Ref dfa = Complete(Minimize(a, context), untraced);
  std::vector<State> queue = {dfa->start};
  Marks seen(dfa->size(), 0);
  seen[dfa->start] = 1;
  Trail trail;
  std::vector<uint32_t> lengths = {0};
  size_t total = 0;
  for (size_t node = 0; node < queue.size(); ++node) {
    context.CheckBytes(total += lengths[node]);
    for (const Arc arc : dfa->rows[queue[node]]) {
      if (std::exchange(seen[arc.to], 1) != 0) continue;
      queue.push_back(arc.to);
      trail.Add(node, arc.symbol);
      lengths.push_back(lengths[node] + 1);
    }
  }
  std::vector<std::string> words;
  for (size_t node = 0; node < queue.size(); ++node) {
    words.push_back(SpellExample(dfa->alphabet, trail.WordTo(node)));
  }
  return words;
}

std::optional<fa::Separation> Distinguish(const Machine& a, std::string_view u, std::string_view v,
                                          Context& context) {
  Subsets sets(a, Subsets::Members::kImportant, context);
  const auto after = [&](std::string_view text) {
    State set = sets.start();
    for (const Char letter : ParseWord(a.alphabet, text)) {
      const std::optional<Symbol> symbol = a.alphabet.Find(letter);
      set = symbol ? sets.Step(set, *symbol) : kNoState;
    }
    return set;
  };
  PairTable pairs;
  const State after_u = after(u);
  pairs.Intern(after_u, after(v));
  Trail trail;
  for (State node = 0; node < pairs.size(); ++node) {
    const auto [x, y] = pairs[node];
    if (sets.Accepts(x) != sets.Accepts(y)) {
      return fa::Separation{SpellExample(a.alphabet, trail.WordTo(node)), sets.Accepts(x)};
    }
    if (x == y) continue;
    const std::span<const Arc> row = sets.Row(x);
    const std::vector<Arc> x_row(row.begin(), row.end());
    ForEachSymbol(x_row, sets.Row(y), [&](Symbol symbol, State x_to, State y_to) {
      if (pairs.Intern(x_to, y_to).is_new) trail.Add(node, symbol);
    });
    context.CheckStates(pairs.size());
    context.CheckBytes(pairs.bytes() + sets.bytes());
    if (node % 1024 == 0) context.Progress(pairs.size(), "pairs");
  }
  return std::nullopt;
}

std::optional<fa::Pumping> Pump(const Ref& a, std::string_view word, Context& context) {
  Context untraced = context.Untraced();
  const Ref dfa = Minimize(a, untraced);
  const Word letters = ParseWord(dfa->alphabet, word);
  context.Trace("In the minimal DFA, of " + std::to_string(dfa->size()) + " states:");
  if (!AnyAccepts(*dfa, Run(*dfa, letters, context))) return std::nullopt;
  std::vector<size_t> first_visit(dfa->size(), SIZE_MAX);
  State state = dfa->start;
  size_t end = 0;
  for (; first_visit[state] == SIZE_MAX; ++end) {
    if (end == letters.size()) return std::nullopt;
    first_visit[state] = end;
    state = ArcsOn(dfa->rows[state], *dfa->alphabet.Find(letters[end]))[0].to;
  }
  const auto part = [&](size_t from, size_t to) {
    return SpellWord(dfa->alphabet, std::span(letters).subspan(from, to - from));
  };
  return fa::Pumping{part(0, first_visit[state]), part(first_visit[state], end),
                     part(end, letters.size())};
}

}  // namespace criba::detail::automata
