#include "engine/automata/elimination.h"

#include <array>
#include <map>
#include <optional>
#include <set>

#include "engine/automata/algebra.h"
#include "engine/automata/minimize.h"
#include "engine/automata/reach.h"
#include "engine/automata/spelling.h"
#include "engine/automata/terms.h"
#include "engine/syntax/limits.h"
#include "engine/syntax/parse.h"

namespace criba::detail::automata {
namespace {

// A pattern can be exponentially longer than its automaton.
constexpr size_t kLongestPattern = 1'000'000;

// More arcs than this take seconds, and seldom fit in that length.
constexpr size_t kMostArcs = 200'000;
// The subsets of a larger automaton's reverse are slow to build, and seldom few.
constexpr size_t kMostReversed = 1000;

// An automaton with terms on its arcs, a new first state and a new last one.
class Elimination {
 public:
  // `a` is trim, and accepts some word.
  Elimination(const Machine& a, Context& context)
      : a_(a),
        context_(context),
        first_(static_cast<State>(a.size())),
        last_(first_ + 1),
        nodes_(a.size() + 2) {
    Add(first_, a.start, Terms::kEmptyWord);
    for (State state = 0; state < a.size(); ++state) {
      if (a.accepting[state] != 0) Add(state, last_, Terms::kEmptyWord);
      ForEachTarget(a.rows[state], [&](State to, std::span<const Symbol> symbols) {
        for (; !symbols.empty(); symbols = symbols.first(symbols.size() - 1)) {
          const Symbol symbol = symbols.back();
          if (symbol != kEpsilon && !a.alphabet.named(symbol)) break;
          Add(state, to,
              symbol == kEpsilon ? Terms::kEmptyWord
                                 : terms_.Name(a.alphabet.name(a.alphabet.first(symbol))));
        }
        if (!symbols.empty()) Add(state, to, terms_.Class(a.alphabet.Join(symbols)));
      });
    }
  }

  // Nothing if the pattern is too long or too deep.
  std::optional<std::string> Run() {
    context_.Trace("State elimination, from a new first state (start) to a new last one (end)");
    for (State state = 0; state < a_.size(); ++state) Enqueue(state);
    while (!queue_.empty()) {
      if (!Eliminate(queue_.begin()->second)) return std::nullopt;
      context_.Progress(a_.size() - queue_.size(), "states eliminated");
    }
    return terms_.Spell(nodes_[first_].out.at(last_));
  }

 private:
  // What eliminating a state adds to the terms' sizes (Delgado and Morais, CIAA 2004); then the
  // size of its own terms, so that a chain is joined in halves.
  using Cost = std::pair<size_t, size_t>;

  struct Node {
    std::map<State, Term> out;  // Without the loop.
    std::map<State, Term> in;
    Term loop = Terms::kEmptyWord;
    size_t out_size = 0;
    size_t in_size = 0;
    Cost cost;
  };

  void Add(State from, State to, Term term) {
    if (from == to) {
      total_ -= terms_.size(nodes_[from].loop);
      Term& loop = nodes_[from].loop;
      term = loop = loop == Terms::kEmptyWord ? term : terms_.Either(loop, term);
    } else {
      if (nodes_[from].out.contains(to)) term = terms_.Either(Remove(from, to), term);
      nodes_[from].out[to] = nodes_[to].in[from] = term;
      nodes_[from].out_size += terms_.size(term);
      nodes_[to].in_size += terms_.size(term);
    }
    total_ += terms_.size(term);
    deepest_ = std::max(deepest_, terms_.depth(term));
  }

  Term Remove(State from, State to) {
    const Term term = nodes_[from].out.extract(to).mapped();
    nodes_[to].in.erase(from);
    nodes_[from].out_size -= terms_.size(term);
    nodes_[to].in_size -= terms_.size(term);
    total_ -= terms_.size(term);
    return term;
  }

  void Enqueue(State state) {
    if (state >= a_.size()) return;
    Node& node = nodes_[state];
    queue_.erase({node.cost, state});
    node.cost = {node.in_size * (node.out.size() - 1) + node.out_size * (node.in.size() - 1) +
                     terms_.size(node.loop) * (node.in.size() * node.out.size() - 1),
                 node.in_size + node.out_size};
    queue_.insert({node.cost, state});
  }

  [[nodiscard]] std::string Name(State state) const {
    return state == first_ ? "(start)" : state == last_ ? "(end)" : a_.Name(state);
  }

  bool Eliminate(State state) {
    const Node node = nodes_[state];
    queue_.erase({node.cost, state});
    for (const auto& [from, term] : node.in) Remove(from, state);
    for (const auto& [to, term] : node.out) Remove(state, to);
    total_ -= terms_.size(node.loop);
    if (context_.tracing()) context_.Trace("Eliminate " + Name(state) + ":");
    const Term loops = terms_.Star(node.loop);
    for (const auto& [from, before] : node.in) {
      for (const auto& [to, after] : node.out) {
        Add(from, to, terms_.Concat(std::array{before, loops, after}));
        if (total_ > kLongestPattern || deepest_ > 3 * kMaxNesting) return false;
        context_.CheckBytes(terms_.bytes());
        if (!context_.tracing()) continue;
        const Term term = from == to ? nodes_[from].loop : nodes_[from].out[to];
        context_.Trace("    " + Name(from) + " → " + Name(to) + "  " +
                       (term == Terms::kEmptyWord ? "ε" : terms_.Spell(term)));
      }
    }
    for (const auto& [from, term] : node.in) Enqueue(from);
    for (const auto& [to, term] : node.out) Enqueue(to);
    return true;
  }

  const Machine& a_;
  Context& context_;
  State first_;
  State last_;
  Terms terms_;
  std::vector<Node> nodes_;
  std::set<std::pair<Cost, State>> queue_;
  size_t total_ = 0;  // The size of all terms on arcs.
  size_t deepest_ = 0;
};

std::optional<std::string> Eliminate(const Machine& a, Context& context) {
  if (a.rows.arcs.size() > kMostArcs) return std::nullopt;
  std::optional<std::string> pattern = Elimination(a, context).Run();
  // The parser has the last word on nesting and on size.
  const std::string_view text = pattern ? std::string_view(*pattern) : "";
  return Parse({&text, 1}, {}) ? pattern : std::nullopt;
}

// How hard a pattern is to read.
size_t Weight(const std::string& pattern) {
  return pattern.size() + std::ranges::count(pattern, '(');
}

}  // namespace

std::string ToPattern(const Ref& a, Context& context) {
  Context untraced = context.Untraced();
  const Ref trim = Trim(a, context);
  if (std::ranges::count(trim->accepting, 1) == 0) return SpellClass({});
  std::optional<std::string> best = Eliminate(*trim, context);

  // A DFA much larger than the automaton is unlikely to give a shorter pattern.
  Context bounded = untraced.WithLimit(std::min(2 * trim->size() + 64, kMostArcs));
  for (const bool reversed : {false, true}) {
    if (reversed && trim->size() > kMostReversed) break;
    const auto turn = [&](const Ref& m) { return reversed ? Reverse(m, bounded) : m; };
    try {
      auto other = Eliminate(*turn(Minimize(turn(trim), bounded)), untraced);
      if (!other || (best && Weight(*other) >= Weight(*best))) continue;
      best = std::move(other);
      context.Trace("The minimal DFA" + std::string(reversed ? " of the reverse" : "") +
                    " gives a simpler pattern: " + *best);
    } catch (const fa::Error& error) {
      if (error.kind != fa::Error::Kind::kLimit) throw;
    }
  }
  if (!best) {
    Refuse("the pattern would pass the limit of " + std::to_string(kLongestPattern) +
           " characters, or of " + std::to_string(kMaxNesting) +
           " nested groups, or need more than " + std::to_string(kMostArcs) + " arcs");
  }
  return *best;
}

}  // namespace criba::detail::automata
