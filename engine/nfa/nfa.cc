#include "engine/nfa/nfa.h"

#include <array>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace criba::detail {
namespace {

// The scalar values of each UTF-8 length from 2 to 4.
constexpr std::array<CharRange, 3> kScalarsBySize = {
    {{0x80, 0x7FF}, {0x800, 0xFFFF}, {0x10000, kMaxScalar}}};

// The scalar values whose UTF-8 starts with `lead`, from 0xC2 to 0xF4.
CharRange ScalarsLedBy(uint8_t lead) {
  const unsigned more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  const Char first = (lead & (0x3FU >> more)) << (6 * more);
  const CharRange all = kScalarsBySize[more - 1];
  return {std::max(first, all.first), std::min(first + (1U << (6 * more)) - 1, all.last)};
}

// The units of Encoding::kMixed that are a whole member of `set`.
CharSet SingleUnits(const CharSet& set) {
  std::vector<CharRange> ranges;
  HighBytes(set, kRawByte).ForEach([&](uint8_t byte) {
    for (const Char base : {kStrayByte, kInsideByte, kInsideWordByte}) {
      ranges.push_back({base + byte, base + byte});
    }
    if (byte >= 0xC2 && byte <= 0xF4) ranges.push_back(ScalarsLedBy(byte));
  });
  return CharSet(std::move(ranges)) | (set & CharSet{{0, 0x7F}, kStrayBytes});
}

}  // namespace

// Each method returns the state that matches its part and then goes on to `next`.
class Nfa::Builder {
 public:
  Builder(const Tree& tree, Nfa& nfa)
      : tree_(tree),
        expr_(tree.expr()),
        nfa_(nfa),
        forward_(nfa.direction_ == Direction::kForward) {}

  StateId Start() {
    const StateId start = Choose(tree_.branches.size(), [&](size_t i) {
      return Build(tree_.branches[i].root, Add(Kind::kMatch, tree_.branches[i].label, 0));
    });
    const bool could_split = nfa_.units_.encoding == Encoding::kMixed && tree_.shape.min == 0;
    return could_split && tree_.patterns.options().unicode ? GuardEmptyMatches(start) : start;
  }

 private:
  StateId Add(Kind kind, uint32_t argument, StateId next) {
    if (kind == Kind::kLook) nfa_.looks_ |= argument;
    nfa_.states_.push_back({kind, argument, next});
    return static_cast<StateId>(nfa_.states_.size() - 1);
  }

  // The choice among `count` alternatives, the first one preferred.
  template <class Alternative>
  StateId Choose(size_t count, const Alternative& alternative) {
    if (count == 0) return Add(Kind::kUnit, kUnitLimit, 0);
    StateId rest = alternative(count - 1);
    for (size_t i = count - 1; i-- > 0;) rest = Add(Kind::kSplit, rest, alternative(i));
    return rest;
  }

  StateId Build(NodeId node, StateId next) {
    switch (expr_.op(node)) {
      case Op::kLiteral:
        return Literal(expr_.text(node), next);
      case Op::kClass:
        return Class(node, next);
      case Op::kLook:
        return Add(Kind::kLook, Bit(expr_.look(node)), next);
      case Op::kConcat: {
        const auto parts = expr_.children(node);
        for (size_t i = 0; i < parts.size(); ++i) {
          next = Build(parts[forward_ ? parts.size() - 1 - i : i], next);
        }
        return next;
      }
      case Op::kAlternate: {
        const auto choices = expr_.children(node);
        return Choose(choices.size(), [&](size_t i) { return Build(choices[i], next); });
      }
      case Op::kRepeat:
        return Repeated(expr_.child(node), expr_.repeat(node), next);
      case Op::kGroup: {
        if (!forward_) return Build(expr_.child(node), next);
        const uint32_t slot = 2 * expr_.group(node);
        return Add(Kind::kSave, slot, Build(expr_.child(node), Add(Kind::kSave, slot + 1, next)));
      }
      case Op::kGraph:
        return Automaton(expr_.graph(node), next);
      default:
        return next;
    }
  }

  StateId Literal(std::string_view text, StateId next) {
    for (size_t done = 0; done < text.size();) {
      const Decoded unit =
          forward_ ? nfa_.units_.Before(text, text.size() - done) : nfa_.units_.At(text, done);
      next = Add(Kind::kUnit, unit.value, next);
      done += unit.size;
    }
    return next;
  }

  // As in Rust's regex, x* is (x+)? where x can be empty, so that it prefers what Perl prefers.
  StateId Repeated(NodeId body, Repeat repeat, StateId exit) {
    const auto fork = [&](StateId more) -> State {
      return {Kind::kSplit, repeat.greedy ? exit : more, repeat.greedy ? more : exit};
    };
    const auto add_fork = [&](StateId more) {
      return Add(Kind::kSplit, fork(more).argument, fork(more).next);
    };
    StateId next = exit;
    uint32_t copies = repeat.min;
    if (repeat.max == kUnbounded) {
      const StateId loop = add_fork(exit);
      next = Build(body, loop);
      nfa_.states_[loop] = fork(next);
      if (copies == 0) return ShapeOf(tree_.patterns, body).min == 0 ? add_fork(next) : loop;
      --copies;
    } else {
      for (uint32_t i = repeat.min; i < repeat.max; ++i) next = add_fork(Build(body, next));
    }
    for (; copies > 0; --copies) next = Build(body, next);
    return next;
  }

  uint32_t AddClass(const CharClass& members) {
    nfa_.classes_.push_back(&members);
    return static_cast<uint32_t>(nfa_.classes_.size() - 1);
  }
  uint32_t AddClass(CharSet set) {
    return AddClass(nfa_.own_classes_.emplace_back(std::move(set)).char_class);
  }

  StateId Class(NodeId node, StateId next) {
    const auto [known, is_new] = first_class_.try_emplace(node, nfa_.classes_.size());
    const uint32_t first = known->second;
    if (nfa_.units_.encoding != Encoding::kMixed) {
      if (is_new) AddClass(tree_.patterns.char_class(node));
      return Add(Kind::kClass, first, next);
    }
    // Five classes: the first units of members of one to four bytes, and the further units.
    if (is_new) {
      AddClass(SingleUnits(expr_.set(node)));
      for (const CharRange scalars : kScalarsBySize) AddClass(expr_.set(node) & CharSet{scalars});
      AddClass(CharSet{{kInsideByte, kUnitLimit - 1}});
    }
    return Choose(tree_.patterns.char_class(node).max_size, [&](size_t further) {
      const auto lead = static_cast<uint32_t>(first + further);
      StateId state = forward_ ? next : Add(Kind::kClass, lead, next);
      for (size_t i = 0; i < further; ++i) state = Add(Kind::kClass, first + 4, state);
      return forward_ ? Add(Kind::kClass, lead, state) : state;
    });
  }

  StateId Automaton(const Graph& graph, StateId next) {
    const auto base = static_cast<StateId>(nfa_.states_.size());
    // A split that goes only to itself leads nowhere.
    for (uint32_t i = 0; i < graph.states; ++i) Add(Kind::kSplit, base + i, base + i);
    const auto link = [&](uint32_t state, StateId target) {
      const State before = nfa_.states_[base + state];
      const StateId rest =
          before.next == base + state ? target : Add(Kind::kSplit, before.argument, before.next);
      nfa_.states_[base + state] = {Kind::kSplit, rest, target};
    };
    for (const Graph::Arc& arc : graph.arcs) {
      if (arc.from == arc.to && expr_.op(arc.label) != Op::kClass) continue;
      link(forward_ ? arc.from : arc.to, Build(arc.label, base + (forward_ ? arc.to : arc.from)));
    }
    if (!forward_) {
      link(0, next);
      return Choose(graph.accepting.size(), [&](size_t i) { return base + graph.accepting[i]; });
    }
    for (const uint32_t state : graph.accepting) link(state, next);
    return base;
  }

  // A copy of all states, in which those that consume lead into the originals. So a match in the
  // copy is an empty one, and there it must not split a character.
  StateId GuardEmptyMatches(StateId start) {
    const auto count = static_cast<StateId>(nfa_.states_.size());
    for (StateId id = 0; id < count; ++id) {
      const State state = nfa_.states_[id];
      if (state.kind == Kind::kMatch) {
        Add(Kind::kLook, kCharBoundaryLook, id);
      } else {
        const bool consumes = state.kind == Kind::kUnit || state.kind == Kind::kClass;
        Add(state.kind, state.argument + (state.kind == Kind::kSplit ? count : 0),
            state.next + (consumes ? 0 : count));
      }
    }
    return start + count;
  }

  const Tree& tree_;
  const Expr& expr_;
  Nfa& nfa_;
  bool forward_;
  std::unordered_map<NodeId, uint32_t> first_class_;
};

Nfa::Nfa(const Tree& tree, Direction direction) : units_(tree.units), direction_(direction) {
  start_ = Builder(tree, *this).Start();
}

}  // namespace criba::detail
