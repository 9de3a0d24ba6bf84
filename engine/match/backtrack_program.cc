#include "engine/match/backtrack_program.h"

#include <algorithm>
#include <map>
#include <vector>

#include "engine/match/signpost.h"

namespace criba::detail {
namespace {

// Bounds the memory of a program, at about 150 bytes an instruction.
constexpr size_t kMaxInstructions = 20'000;
// With fewer alternatives, testing each guard in turn is as fast as a table.
constexpr size_t kMinSwitchChoices = 4;

bool IsClassRun(const Expr& expr, NodeId node) {
  return expr.op(node) == Op::kRepeat && expr.op(expr.child(node)) == Op::kClass;
}

BacktrackProgram::Address PastSaves(BacktrackProgram::Address address) {
  while (address->code == BacktrackProgram::Code::kNothing) address = address->next;
  return address;
}

size_t CountInstructions(const Expr& expr, NodeId node) {
  switch (expr.op(node)) {
    case Op::kConcat:
    case Op::kAlternate: {
      size_t count = 0;
      for (const NodeId child : expr.children(node)) {
        count += CountInstructions(expr, child) + (expr.op(node) == Op::kAlternate ? 1 : 0);
        if (count > kMaxInstructions) break;
      }
      return count;
    }
    case Op::kGroup:
      return CountInstructions(expr, expr.child(node)) + 2;
    case Op::kRepeat: {
      if (IsClassRun(expr, node)) return 1;
      const Repeat repeat = expr.repeat(node);
      const size_t copies = repeat.max == kUnbounded ? repeat.min + 1 : repeat.max;
      return std::min(kMaxInstructions + 1,
                      copies * (CountInstructions(expr, expr.child(node)) + 1));
    }
    default:
      return 1;
  }
}

}  // namespace

// Each method returns the address of code that matches its part and then goes on to `next`.
class BacktrackProgram::Builder {
 public:
  Builder(const Tree& tree, bool with_groups, BacktrackProgram& program)
      : tree_(tree), expr_(tree.expr()), with_groups_(with_groups), program_(program) {}

  Address Start() {
    std::vector<Address> choices;
    choices.reserve(tree_.branches.size());
    for (const Branch& branch : tree_.branches) {
      choices.push_back(
          Build(branch.root,
                Add({.code = Code::kMatch, .argument = branch.label, .first = ByteSet::All()})));
    }
    return Choose(choices);
  }

 private:
  Instruction* Add(const Instruction& instruction) {
    return &program_.code_.emplace_back(instruction);
  }
  static ByteSet First(Address address) { return address->first; }

  Address Build(NodeId node, Address next) {
    switch (expr_.op(node)) {
      case Op::kLiteral:
        return Text(expr_.text(node), next);
      case Op::kClass: {
        const CharClass& members = tree_.patterns.char_class(node);
        return Add(
            {.code = Code::kClass, .next = next, .members = &members, .first = members.first});
      }
      case Op::kLook:
        return Assertion(expr_.look(node), next);
      case Op::kConcat:
        return Sequence(expr_.children(node), next);
      case Op::kAlternate: {
        std::vector<Address> choices;
        for (const NodeId choice : expr_.children(node)) choices.push_back(Build(choice, next));
        return Choose(choices);
      }
      case Op::kRepeat:
        return Repeated(expr_.child(node), expr_.repeat(node), next);
      case Op::kGroup: {
        const uint32_t slot = 2 * expr_.group(node);
        return Save(slot, Build(expr_.child(node), Save(slot + 1, next)));
      }
      default:
        return next;
    }
  }

  Address Text(std::string_view text, Address next) {
    return Add({.code = text.size() == 1 ? Code::kByte : Code::kText,
                .argument = ByteAt(text, 0),
                .next = next,
                .text = text,
                .first = ByteSet::Of(ByteAt(text, 0))});
  }

  Address Save(uint32_t slot, Address next) {
    if (!with_groups_) return next;
    // The head of a loop is not written yet, and so cannot be copied.
    const bool can_join = next->saves < next->slots.size() && next->code != Code::kFail;
    Instruction* saving = Add(
        can_join ? *next : Instruction{.code = Code::kNothing, .next = next, .first = First(next)});
    if (saving->saves++ == 0) saving->slots[0] = slot;
    saving->slots[1] = slot;
    return saving;
  }

  Address Assertion(Look look, Address next) {
    ByteSet first = First(next);
    if (look == Look::kTextEnd) first = {};
    if (look == Look::kLineEnd) first = first & ByteSet::Of('\n');
    return Add({.code = Code::kLook, .argument = Bit(look), .next = next, .first = first});
  }

  // The node that `node` is to this program, which may have no use for groups.
  [[nodiscard]] NodeId Bare(NodeId node) const {
    while (!with_groups_ && expr_.op(node) == Op::kGroup) node = expr_.child(node);
    return node;
  }

  // In `\S+.*`, more of the first run only leads to ends of the second that it would try anyway.
  [[nodiscard]] bool Swallows(NodeId star, NodeId run) const {
    return IsClassRun(expr_, star) && IsClassRun(expr_, run) && expr_.repeat(run).greedy &&
           expr_.repeat(star).greedy && expr_.repeat(star).max == kUnbounded &&
           (expr_.child(run) == expr_.child(star) ||
            (expr_.set(expr_.child(run)) - expr_.set(expr_.child(star))).empty());
  }

  Address Sequence(std::span<const NodeId> parts, Address next) {
    for (size_t i = parts.size(); i-- > 0;) {
      const NodeId part = Bare(parts[i]);
      if (i + 1 == parts.size() || !Swallows(Bare(parts[i + 1]), part)) {
        next = Build(part, next);
      } else if (const uint32_t min = expr_.repeat(part).min; min > 0) {
        next = Run(tree_.patterns.char_class(expr_.child(part)), {min, min}, next);
      }
    }
    return next;
  }

  static Instruction Split(Address preferred, Address other) {
    return {.code = Code::kSplit,
            .sure_exit = PastSaves(other)->code == Code::kMatch,
            .next = preferred,
            .other = other,
            .first = First(preferred) | First(other)};
  }

  Address Chain(std::span<const Address> choices) {
    if (choices.empty()) return Add({.code = Code::kFail});
    Address rest = choices.back();
    for (size_t i = choices.size() - 1; i-- > 0;) rest = Add(Split(choices[i], rest));
    return rest;
  }

  Address Choose(std::span<const Address> choices) {
    const Address all = Chain(choices);
    if (choices.size() < kMinSwitchChoices) return all;
    std::array<std::vector<Address>, 256> viable;
    for (const Address choice : choices) {
      First(choice).ForEach([&](uint8_t byte) { viable[byte].push_back(choice); });
    }
    Switch table{};
    table.back() = all;
    std::map<std::vector<Address>, Address> chains;
    for (size_t byte = 0; byte < viable.size(); ++byte) {
      const auto [chain, is_new] = chains.try_emplace(std::move(viable[byte]), all);
      if (is_new && program_.code_.size() < 2 * kMaxInstructions) {
        chain->second = Chain(chain->first);
      }
      table[byte] = chain->second;
    }
    return Add({.code = Code::kSwitch,
                .choices = &program_.switches_.emplace_front(table),
                .first = First(all)});
  }

  Address Run(const CharClass& members, Repeat repeat, Address next) {
    const ByteSet follow = First(next);
    Instruction run = {.code = Code::kPossessiveRun,
                       .next = next,
                       .members = &members,
                       .min = repeat.min,
                       .max = repeat.max == kUnbounded ? kNoLimit : repeat.max,
                       .first = repeat.min > 0 ? members.first : members.first | follow};
    const bool ends_match = repeat.greedy && PastSaves(next)->code == Code::kMatch;
    if (repeat.min != repeat.max && !(members.first & follow).empty() && !ends_match) {
      run.code = repeat.greedy ? Code::kGreedyRun : Code::kLazyRun;
      run.signpost = &program_.signposts_.emplace_front(SignpostOf(next));
    }
    return Add(run);
  }

  // In a loop such as (?:[^"]|\\.)*, a class that nothing else can be taken for might as well take
  // all of its run at once.
  Address LoopBody(NodeId body, ByteSet others, Address loop) {
    if (expr_.op(body) != Op::kAlternate) return Build(body, loop);
    ByteSet seen;
    for (const NodeId choice : expr_.children(body)) {
      const ByteSet first = ShapeOf(tree_.patterns, choice).first;
      others |= seen & first;
      seen |= first;
    }
    std::vector<Address> choices;
    for (const NodeId choice : expr_.children(body)) {
      const CharClass* members =
          expr_.op(choice) == Op::kClass ? &tree_.patterns.char_class(choice) : nullptr;
      choices.push_back(members == nullptr || !(members->first & others).empty()
                            ? Build(choice, loop)
                            : Add({.code = Code::kPossessiveRun,
                                   .next = loop,
                                   .members = members,
                                   .min = 1,
                                   .max = kNoLimit,
                                   .first = members->first}));
    }
    return Choose(choices);
  }

  Address Repeated(NodeId body, Repeat repeat, Address exit) {
    body = Bare(body);
    if (expr_.op(body) == Op::kClass) return Run(tree_.patterns.char_class(body), repeat, exit);
    const auto fork = [&](Address more) {
      return repeat.greedy ? Split(more, exit) : Split(exit, more);
    };
    Address next = exit;
    uint32_t copies = repeat.min;
    if (repeat.max == kUnbounded) {
      Instruction* loop = Add({.first = ShapeOf(tree_.patterns, body).first | First(exit)});
      next = LoopBody(body, First(exit), loop);
      *loop = fork(next);
      if (copies == 0) return loop;
      --copies;
    } else {
      for (uint32_t i = repeat.min; i < repeat.max; ++i) next = Add(fork(Build(body, next)));
    }
    for (; copies > 0; --copies) next = Build(body, next);
    return next;
  }

  const Tree& tree_;
  const Expr& expr_;
  bool with_groups_;
  BacktrackProgram& program_;
};

bool BacktrackProgram::Suits(const Tree& tree) {
  if (tree.shape.has_empty_loop || tree.shape.has_graph) return false;
  if (tree.units.encoding == Encoding::kMixed) return false;
  size_t count = 0;
  for (const Branch& branch : tree.branches) {
    count += CountInstructions(tree.expr(), branch.root) + 2;
    if (count > kMaxInstructions) return false;
  }
  return true;
}

BacktrackProgram::BacktrackProgram(const Tree& tree, bool with_groups) : units(tree.units) {
  start = Builder(tree, with_groups, *this).Start();
  non_starters = ByteClass(~start->first);
  const Address entry = PastSaves(start);
  const bool starts_with_text = entry->code == Code::kText;
  if (starts_with_text) {
    leading_text = entry->text;
    signpost = SignpostOf(start);
  }
  const Address run = starts_with_text ? PastSaves(entry->next) : entry;
  if (run->max == kNoLimit) leading_run = run->members;
  GatherFields();
}

}  // namespace criba::detail
