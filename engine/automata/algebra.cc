#include "engine/automata/algebra.h"

#include <algorithm>

#include "engine/automata/reach.h"
#include "engine/automata/spelling.h"
#include "engine/syntax/utf8.h"

namespace criba::detail::automata {
namespace {

// A builder that holds the arcs of `a`, with room for `more`.
Builder CopyArcs(const Machine& a, size_t more, Context& context) {
  Builder builder(context);
  builder.Reserve(a.rows.arcs.size() + more);
  for (State state = 0; state < a.size(); ++state) {
    for (const Arc arc : a.rows[state]) builder.Add(state, arc.symbol, arc.to);
  }
  return builder;
}

void CopyAccepting(const Machine& a, Builder& builder) {
  for (const State state : StatesWith(a.accepting, true)) builder.Accept(state);
}

// Finishes a variation on `a`, with its states and their names. If `new_state` is given there is
// one more, which is named after it.
Ref FinishLike(const Machine& a, Builder builder, State start, Context& context,
               std::string new_state = {}) {
  const size_t states = a.size() + (new_state.empty() ? 0 : 1);
  Machine result = std::move(builder).Finish(a.alphabet, states, start);
  result.names = a.names;
  if (!new_state.empty()) {
    const std::string role = new_state;
    while (std::ranges::find(a.names, new_state) != a.names.end()) new_state += '\'';
    if (!a.names.empty()) result.names.push_back(new_state);
    context.Trace("A new " + role + " state is added, named " +
                  result.Name(static_cast<State>(a.size())) + '.');
  }
  return Share(std::move(result));
}

// Each symbol of `a` becomes its `symbols_of` in `alphabet`.
Ref Relabel(const Ref& a, const Alphabet& alphabet, std::span<const std::vector<Symbol>> symbols_of,
            Context& context) {
  if (a->alphabet == alphabet) return a;
  Builder builder(context);
  builder.Reserve(a->rows.arcs.size());
  for (State state = 0; state < a->size(); ++state) {
    for (const Arc arc : a->rows[state]) {
      if (arc.symbol == kEpsilon) {
        builder.Add(state, kEpsilon, arc.to);
      } else {
        builder.Add(state, symbols_of[arc.symbol], arc.to);
      }
    }
  }
  CopyAccepting(*a, builder);
  Machine result = std::move(builder).Finish(alphabet, a->size(), a->start);
  result.names = a->names;
  return Share(std::move(result));
}

std::vector<Label> Joined(std::vector<Label> labels, const std::vector<Label>& more) {
  labels.insert(labels.end(), more.begin(), more.end());
  return labels;
}

std::vector<Label> ParseCharacters(std::string_view text) {
  if (text.size() > 2 && text.starts_with('[') && text.ends_with(']')) return {ParseLabel(text)};
  std::vector<Label> labels;
  for (const Char c : ParseWord({}, text)) {
    if (c > kMaxScalar) Refuse("the alphabet is not valid UTF-8");
    labels.push_back({.chars = {{c, c}}});
  }
  return labels;
}

// The arcs of `a`, and ε-arcs from its accepting states to `target`.
Builder LinkAccepting(const Machine& a, State target, Context& context) {
  const std::vector<State> accepting = StatesWith(a.accepting, true);
  Builder builder = CopyArcs(a, accepting.size() + 1, context);
  for (const State state : accepting) builder.Add(state, kEpsilon, target);
  return builder;
}

}  // namespace

std::pair<Ref, Ref> Unify(const Ref& a, const Ref& b, Context& context) {
  if (a->alphabet == b->alphabet) return {a, b};
  const Partition both = Alphabet::Of(Joined(a->alphabet.Labels(), b->alphabet.Labels()));
  const std::span symbols_of(both.symbols_of);
  return {Relabel(a, both.alphabet, symbols_of, context),
          Relabel(b, both.alphabet, symbols_of.subspan(a->alphabet.size()), context)};
}

Ref WithAlphabet(const Ref& a, std::string_view characters, Context& context) {
  if (a->alphabet.has_names()) {
    Refuse("characters cannot replace named symbols such as " +
           Quote(a->alphabet.name(kFirstName)) + "; add to them on an `alphabet` line of the file");
  }
  const std::vector<Label> wanted = ParseCharacters(characters);
  CharSet allowed;
  for (const Label& label : wanted) allowed = allowed | label.chars;
  std::vector<Label> labels = a->alphabet.Labels();
  for (Label& label : labels) label = {.chars = label.chars & allowed};
  Partition partition = Alphabet::Of(Joined(labels, wanted));
  // A symbol with nothing left of it loses its arcs; it does not become ε.
  for (std::vector<Symbol>& symbols : partition.symbols_of) std::erase(symbols, kEpsilon);
  return Relabel(a, partition.alphabet, partition.symbols_of, context);
}

Ref RemoveEpsilon(const Ref& a, Context& context) {
  if (!a->has_epsilon) return a;
  // Only the start and the targets of symbols can be reached afterwards.
  Marks entered(a->size(), 0);
  entered[a->start] = 1;
  for (const Arc arc : a->rows.arcs) {
    if (arc.symbol != kEpsilon) entered[arc.to] = 1;
  }
  Builder builder(context);
  Closer closer(a->rows);
  std::vector<State> closure;
  for (const State state : StatesWith(entered, true)) {
    context.Progress(state, "states closed");
    closure = {state};
    closer.Close(closure);
    if (context.tracing()) {
      context.Trace("ε-closure(" + a->Name(state) + ") = " + SpellSet(*a, closure));
    }
    if (AnyAccepts(*a, closure)) builder.Accept(state);
    for (const State member : closure) {
      for (const Arc arc : a->rows[member]) {
        if (arc.symbol != kEpsilon) builder.Add(state, arc.symbol, arc.to);
      }
    }
  }
  return RemoveUnreachable(FinishLike(*a, std::move(builder), a->start, context), context);
}

Ref SingleAccept(const Ref& a, Context& context) {
  if (std::ranges::count(a->accepting, 1) == 1) return a;
  const auto last = static_cast<State>(a->size());
  Builder builder = LinkAccepting(*a, last, context);
  builder.Accept(last);
  return FinishLike(*a, std::move(builder), a->start, context, "final");
}

Ref Complete(const Ref& a, Context& context) {
  const auto is_trap = [&](State state) {
    return a->accepting[state] == 0 &&
           std::ranges::all_of(a->rows[state], [state](Arc arc) { return arc.to == state; });
  };
  State trap = 0;
  while (trap < a->size() && !is_trap(trap)) ++trap;

  const size_t symbols = a->alphabet.size();
  Builder builder(context);
  builder.Reserve(a->rows.arcs.size());
  bool lacking = false;
  for (State state = 0; state < a->size(); ++state) {
    Symbol next = 0;
    const auto fill_up_to = [&](size_t end) {
      for (; next < end; ++next, lacking = true) builder.Add(state, next, trap);
    };
    for (const Arc arc : a->rows[state]) {
      fill_up_to(std::min<size_t>(arc.symbol, symbols));
      if (arc.symbol != kEpsilon) next = arc.symbol + 1;
      builder.Add(state, arc.symbol, arc.to);
    }
    fill_up_to(symbols);
  }
  if (!lacking) return a;
  CopyAccepting(*a, builder);
  if (trap < a->size()) return FinishLike(*a, std::move(builder), a->start, context);
  for (Symbol symbol = 0; symbol < symbols; ++symbol) builder.Add(trap, symbol, trap);
  return FinishLike(*a, std::move(builder), a->start, context, "dead");
}

Ref Concat(const Ref& a, const Ref& b, Context& context) {
  const auto [left, right] = Unify(a, b, context);
  const auto offset = static_cast<State>(left->size());
  Builder builder = LinkAccepting(*left, offset + right->start, context);
  for (State state = 0; state < right->size(); ++state) {
    for (const Arc arc : right->rows[state]) {
      builder.Add(offset + state, arc.symbol, offset + arc.to);
    }
    if (right->accepting[state] != 0) builder.Accept(offset + state);
  }
  return Share(std::move(builder).Finish(left->alphabet, offset + right->size(), left->start));
}

Ref Star(const Ref& a, Context& context) {
  const auto start = static_cast<State>(a->size());
  Builder builder = LinkAccepting(*a, start, context);
  builder.Add(start, kEpsilon, a->start);
  builder.Accept(start);
  return FinishLike(*a, std::move(builder), start, context, "initial");
}

Ref Plus(const Ref& a, Context& context) {
  Builder builder = LinkAccepting(*a, a->start, context);
  CopyAccepting(*a, builder);
  return FinishLike(*a, std::move(builder), a->start, context);
}

Ref Reverse(const Ref& a, Context& context) {
  const std::vector<State> accepting = StatesWith(a->accepting, true);
  Builder builder(context);
  builder.Reserve(a->rows.arcs.size() + accepting.size());
  for (State state = 0; state < a->size(); ++state) {
    for (const Arc arc : a->rows[state]) builder.Add(arc.to, arc.symbol, state);
  }
  builder.Accept(a->start);
  if (accepting.size() == 1) return FinishLike(*a, std::move(builder), accepting[0], context);
  const auto start = static_cast<State>(a->size());
  for (const State state : accepting) builder.Add(start, kEpsilon, state);
  return FinishLike(*a, std::move(builder), start, context, "initial");
}

}  // namespace criba::detail::automata
