#include "engine/automata/thompson.h"

#include <map>
#include <set>

#include "engine/automata/assertions.h"
#include "engine/automata/determinize.h"
#include "engine/automata/formats/table.h"
#include "engine/automata/minimize.h"
#include "engine/automata/product.h"
#include "engine/automata/reach.h"
#include "engine/syntax/classes.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/utf8.h"

namespace criba::detail::automata {
namespace {

CharSet AllChars(const Options& options) {
  return Negated({}, {.unicode = options.unicode, .stray_bytes = options.match_invalid_utf8});
}

// Numbers its states as the textbooks do: each part gets its start, and returns its end. A part has
// no arc into its start and none out of its end, so neighbours in a sequence can share a state.
class Construction {
 public:
  Construction(const Expr& expr, Scope scope, const Options& options, Context& context)
      : expr_(expr), scope_(scope), options_(options), context_(context), all_(AllChars(options)) {
    if (scope == Scope::kLine) all_ = all_ - CharSet{{'\n', '\n'}};
  }

  Ref Run(NodeId root) && {
    if (scope_ == Scope::kWhole) NoteWhole(root);
    State start = NewState();
    if (scope_ == Scope::kLine) start = Follow(Loop(start));
    State end = Build(root, start);
    if (scope_ == Scope::kLine) end = Loop(Follow(end));
    return Finish(end);
  }

 private:
  struct Edge {
    State from;
    uint32_t label;  // In `labels_`, or kEpsilon.
    State to;
  };

  // Notes the nodes that match all of the text or none of it.
  void NoteWhole(NodeId id) {
    wholes_.insert(id);
    if (expr_.op(id) != Op::kAlternate) return;
    for (const NodeId choice : expr_.children(id)) NoteWhole(choice);
  }

  State NewState() {
    context_.CheckStates(size_t{states_} + 1);
    context_.CheckBytes(edges_.size() * sizeof(Edge));
    return states_++;
  }
  State Follow(State from, uint32_t label = kEpsilon) {
    edges_.push_back({from, label, NewState()});
    return edges_.back().to;
  }
  void Link(State from, State to) { edges_.push_back({from, kEpsilon, to}); }
  State Loop(State state) {
    edges_.push_back({state, LabelOf(all_), state});
    return state;
  }

  uint32_t LabelOf(const CharSet& set) {
    const CharSet bytes = {{kRawByte, kRawByte + 0xFF}};
    if (options_.unicode && !(set & bytes).empty()) {
      Refuse(
          "the pattern has bytes that are no UTF-8 characters; write it in UTF-8, without (?-u)");
    }
    if (!options_.unicode && set.Intersects({0x80, kRawByte - 1})) {
      Refuse("an automaton on bytes cannot have Unicode characters; leave out (?u)");
    }
    labels_.push_back({.chars = set & all_});
    return static_cast<uint32_t>(labels_.size() - 1);
  }
  uint32_t LabelOf(Char c) {
    const auto [known, is_new] = char_labels_.try_emplace(c);
    return is_new ? known->second = LabelOf(CharSet{{c, c}}) : known->second;
  }

  State Build(NodeId id, State start) {
    switch (expr_.op(id)) {
      case Op::kEmpty:
        return Follow(start);
      case Op::kLiteral:
        return BuildText(expr_.text(id), start);
      case Op::kClass: {
        const auto [known, is_new] = first_labels_.try_emplace(id);
        if (is_new) known->second = LabelOf(expr_.set(id));
        return Follow(start, known->second);
      }
      case Op::kLook:
        return BuildLook(expr_.look(id), start);
      case Op::kConcat:
        for (const NodeId part : expr_.children(id)) start = Build(part, start);
        return start;
      case Op::kAlternate: {
        std::vector<State> ends;
        for (const NodeId choice : expr_.children(id)) ends.push_back(Build(choice, Follow(start)));
        return Join(ends);
      }
      case Op::kRepeat:
        return BuildRepeat(expr_.child(id), expr_.repeat(id), start);
      case Op::kGroup:
        return Build(expr_.child(id), start);
      case Op::kAnd:
      case Op::kNot:
        return BuildBoolean(id, start);
      case Op::kGraph:
        break;
    }
    Refuse("a compiled automaton cannot be taken apart again");
  }

  State Join(std::span<const State> ends) {
    const State end = NewState();
    for (const State from : ends) Link(from, end);
    return end;
  }

  State BuildText(std::string_view text, State state) {
    for (size_t at = 0; at < text.size();) {
      const uint8_t byte = ByteAt(text, at);
      const Decoded c =
          options_.unicode || byte < 0x80 ? DecodeAt(text, at) : Decoded{kRawByte + byte, 1};
      state = Follow(state, LabelOf(c.value));
      at += c.size;
    }
    return state;
  }

  State BuildLook(Look look, State start) {
    if (scope_ == Scope::kPart) {
      Refuse(
          "an assertion such as ^, $ or \\b inside an operand of & or ~ needs the whole to be "
          "anchored, as in ^(A&B)$; or move it outside, as in \\b(A&B)\\b");
    }
    if (!options_.unicode && (Bit(look) & kUnicodeWordLooks) != 0) {
      Refuse("an automaton on bytes cannot have Unicode word boundaries; leave out (?u)");
    }
    assertions_.push_back({start, look, NewState()});
    return assertions_.back().to;
  }

  State BuildRepeat(NodeId body, Repeat repeat, State state) {
    const bool loops = repeat.max == kUnbounded;
    for (uint32_t i = loops ? 1 : 0; i < repeat.min; ++i) state = Build(body, state);
    std::vector<State> ends;
    if (loops) {
      const State again = Follow(state);
      ends = {Build(body, again)};
      Link(ends[0], again);
      if (repeat.min == 0) ends.push_back(state);
      return Join(ends);
    }
    ends = {state};
    for (uint32_t i = repeat.min; i < repeat.max; ++i) ends.push_back(Build(body, ends.back()));
    return ends.size() == 1 ? state : Join(ends);
  }

  Ref SolveBoolean(NodeId id) {
    Context untraced = context_.Untraced();
    const auto operand = [&](NodeId node) {
      Construction inner(expr_, wholes_.contains(id) ? Scope::kWhole : Scope::kPart, options_,
                         untraced);
      inner.LabelOf(all_);
      return std::move(inner).Run(node);
    };
    if (expr_.op(id) == Op::kNot) {
      return Minimize(Complement(Minimize(operand(expr_.child(id)), untraced), untraced), untraced);
    }
    Ref result;
    for (const NodeId child : expr_.children(id)) {
      result = !result
                   ? operand(child)
                   : Minimize(Product(result, operand(child), Combination::kIntersection, untraced),
                              untraced);
    }
    return result;
  }

  State BuildBoolean(NodeId id, State start) {
    Ref& solved = booleans_[id];
    if (!solved) {
      solved = SolveBoolean(id);
      first_labels_[id] = static_cast<uint32_t>(labels_.size());
      for (const Label& label : solved->alphabet.Labels()) LabelOf(label.chars);
    }
    const uint32_t first_label = first_labels_[id];
    const State base = states_;
    std::vector<State> ends;
    for (State state = 0; state < solved->size(); ++state) {
      NewState();
      if (solved->accepting[state] != 0) ends.push_back(base + state);
      for (const Arc arc : solved->rows[state]) {
        edges_.push_back({base + state, first_label + arc.symbol, base + arc.to});
      }
    }
    Link(start, base + solved->start);
    return Join(ends);
  }

  Ref Finish(State end) {
    SplitBySides(assertions_, labels_);
    Partition partition = Alphabet::Of(labels_);
    Builder builder(context_);
    for (const auto& [from, label, to] : edges_) {
      if (label == kEpsilon) {
        builder.Add(from, kEpsilon, to);
      } else if (!labels_[label].chars.empty()) {
        builder.Add(from, partition.symbols_of[label], to);
      }
    }
    builder.Accept(end);
    Machine nfa = std::move(builder).Finish(std::move(partition.alphabet), states_, 0);
    if (assertions_.empty()) return Share(std::move(nfa));
    Context untraced = context_.Untraced();
    return RemoveDead(Share(ResolveAssertions(nfa, assertions_, untraced)), untraced);
  }

  const Expr& expr_;
  Scope scope_;
  const Options& options_;
  Context& context_;
  CharSet all_;
  State states_ = 0;
  std::vector<Edge> edges_;
  std::vector<Assertion> assertions_;
  std::vector<Label> labels_;
  std::map<Char, uint32_t> char_labels_;
  std::map<NodeId, uint32_t> first_labels_;  // Of classes and of solved booleans.
  std::map<NodeId, Ref> booleans_;
  std::set<NodeId> wholes_;
};

}  // namespace

Ref Thompson(const Expr& expr, NodeId root, Scope scope, const Options& options, Context& context) {
  return Construction(expr, scope, options, context).Run(root);
}

Ref FromPattern(std::string_view pattern, Options options, Context& context) {
  options.match_invalid_utf8 = false;
  const Result<Expr> expr = Parse({&pattern, 1}, options);
  if (!expr) Refuse(expr.error().Show(pattern));
  options.unicode = true;  // An explicit automaton reads characters, never bytes.
  Ref nfa = Thompson(*expr, expr->patterns[0].root, Scope::kWhole, options, context);
  if (context.tracing()) {
    context.Trace("Thompson's construction of " + std::string(pattern) + " has " +
                  std::to_string(nfa->size()) + " states.");
    constexpr size_t kMostShown = 100;
    if (nfa->size() <= kMostShown) context.Trace("\n" + SpellGrid(TableOf(*nfa)) + "\n");
  }
  return nfa;
}

}  // namespace criba::detail::automata
