#include "engine/match/stream_program.h"

#include <algorithm>

#include "engine/match/stream_circuit.h"

namespace criba::detail {
namespace {

using Wire = StreamProgram::Wire;
using Step = StreamProgram::Step;

// A walk is worth more gates than finding only starts, but not many times more.
constexpr size_t kMaxWorkWithWalk = 160;
// Even long runs, at 32 positions to a gate, cannot fit more.
constexpr size_t kMaxPositions = 10'000;
// Steps can pile up without gates, as in (()){1000}.
constexpr size_t kMaxSteps = 800;

// Goes through a tree from its end to its start. Each method takes what follows its part of the
// pattern, and returns the same for the start of that part.
class Compiler {
 public:
  Compiler(const Tree& tree, bool with_walk, StreamProgram& program)
      : tree_(tree),
        expr_(tree.expr()),
        with_walk_(with_walk),
        program_(program),
        circuit_(tree, program) {}

  bool Compile() {
    const bool lines = program_.lines.has_value();
    const Rest all = Choose(tree_.branches.size(), [&](size_t i) {
      const Branch branch = tree_.branches[i];
      return Build(branch.root, {StreamProgram::kPositions, Add({.argument = branch.label})});
    });
    circuit_.Finish(lines ? circuit_.LineStarts(all.markers) : all.markers);
    program_.first_step = all.step;
    if (!with_walk_) program_.walk.clear();
    return !Overflowed();
  }

 private:
  struct Rest {
    Wire markers = StreamProgram::kZeros;
    uint32_t step = 0;
  };

  [[nodiscard]] bool Overflowed() const {
    return circuit_.overflowed() || program_.walk.size() > kMaxSteps;
  }

  uint32_t Add(const Step& step) {
    program_.walk.push_back(step);
    return static_cast<uint32_t>(program_.walk.size() - 1);
  }

  // A new step that does what `next` does, to put more in front of.
  Step& Before(uint32_t& next) {
    const bool open_loop =
        program_.walk[next].kind == Step::Kind::kGoOn && program_.walk[next].next == next;
    next =
        Add(open_loop ? Step{.kind = Step::Kind::kGoOn, .next = next} : Step(program_.walk[next]));
    return program_.walk.back();
  }

  uint32_t Skip(uint32_t count, uint32_t next) {
    Step& step = Before(next);
    step.skip += count;
    for (Step::Save& save : step.saves) save.offset += count;
    return next;
  }

  static Step Choice(Rest preferred, Rest other) {
    return {.kind = Step::Kind::kChoose,
            .rest = preferred.markers,
            .next = preferred.step,
            .argument = other.step};
  }
  Rest Either(Rest preferred, Rest other) {
    return {circuit_.Or(preferred.markers, other.markers), Add(Choice(preferred, other))};
  }

  template <class Alternative>
  Rest Choose(size_t count, const Alternative& alternative) {
    Rest rest = alternative(count - 1);
    for (size_t i = count - 1; i-- > 0 && !Overflowed();) rest = Either(alternative(i), rest);
    return rest;
  }

  Rest Build(NodeId node, Rest rest) {
    if (Overflowed()) return rest;
    switch (expr_.op(node)) {
      case Op::kLiteral:
        return Literal(expr_.text(node), rest);
      case Op::kClass:
        return Run(node, {1, 1}, rest);
      case Op::kLook:
        return {circuit_.And(rest.markers, circuit_.Holds(expr_.look(node))), rest.step};
      case Op::kConcat: {
        const auto parts = expr_.children(node);
        for (size_t i = parts.size(); i-- > 0;) rest = Build(parts[i], rest);
        return rest;
      }
      case Op::kAlternate: {
        const auto choices = expr_.children(node);
        return Choose(choices.size(), [&](size_t i) { return Build(choices[i], rest); });
      }
      case Op::kRepeat:
        return Repeated(expr_.child(node), expr_.repeat(node), rest);
      case Op::kGroup: {
        const uint32_t slot = 2 * expr_.group(node);
        return Save(slot, Build(expr_.child(node), Save(slot + 1, rest)));
      }
      default:
        return rest;
    }
  }

  Rest Save(uint32_t slot, Rest rest) {
    if (!with_walk_) return rest;
    std::vector<Step::Save>& saves = Before(rest.step).saves;
    // A later copy of the same group overwrites this one.
    if (std::ranges::find(saves, slot, &Step::Save::slot) == saves.end()) {
      saves.push_back({slot, 0});
    }
    return rest;
  }

  Rest Literal(std::string_view text, Rest rest) {
    uint32_t count = 0;
    for (size_t at = text.size(); at > 0 && !Overflowed(); ++count) {
      const Decoded unit = tree_.units.Before(text, at);
      rest.markers = circuit_.Exactly(rest.markers, circuit_.Unit(unit.value), 1);
      at -= unit.size;
    }
    return {rest.markers, Skip(count, rest.step)};
  }

  Rest Run(NodeId body, Repeat repeat, Rest rest) {
    const Wire members = circuit_.Members(tree_.patterns.char_class(body));
    const Wire markers = repeat.max == kUnbounded
                             ? circuit_.AtLeast(rest.markers, members, repeat.min)
                             : circuit_.AtMost(circuit_.Exactly(rest.markers, members, repeat.min),
                                               members, repeat.max - repeat.min);
    if (repeat.min == repeat.max) return {markers, Skip(repeat.min, rest.step)};
    return {markers, Add({.kind = repeat.greedy ? Step::Kind::kGreedyRun : Step::Kind::kLazyRun,
                          .members = members,
                          .rest = rest.markers,
                          .next = rest.step,
                          .min = repeat.min,
                          .max = repeat.max})};
  }

  // In a loop such as (?:[^"]|\\.)*, a class takes all of its run in one round, unless a preferred
  // choice could take over within it. Unlike the backtracker's, this run can give back, so later
  // choices may overlap it.
  Rest LoopBody(NodeId body, Rest again) {
    if (expr_.op(body) != Op::kAlternate) return Build(body, again);
    const auto choices = expr_.children(body);
    return Choose(choices.size(), [&](size_t i) {
      const auto overlaps = [&](NodeId other) {
        const ByteSet& first = tree_.patterns.char_class(choices[i]).first;
        return !(ShapeOf(tree_.patterns, other).first & first).empty();
      };
      const bool runs = expr_.op(choices[i]) == Op::kClass &&
                        (!with_walk_ || std::ranges::none_of(choices.first(i), overlaps));
      return runs ? Run(choices[i], {1, kUnbounded}, again) : Build(choices[i], again);
    });
  }

  Rest Repeated(NodeId body, Repeat repeat, Rest exit) {
    // If nobody asks where the pattern ends, its last optional copies make no difference.
    if (!with_walk_ && exit.markers == StreamProgram::kPositions) repeat.max = repeat.min;
    while (!with_walk_ && expr_.op(body) == Op::kGroup) body = expr_.child(body);
    if (expr_.op(body) == Op::kClass) return Run(body, repeat, exit);

    const auto fork = [&](Rest more) {
      return repeat.greedy ? Either(more, exit) : Either(exit, more);
    };
    Rest rest = exit;
    uint32_t copies = repeat.min;
    if (repeat.max == kUnbounded) {
      // The loop's choice is written once its body is known. Until then it leads to itself.
      const auto choice = static_cast<uint32_t>(program_.walk.size());
      const Rest again = {circuit_.LoopVariable(exit.markers),
                          Add({.kind = Step::Kind::kGoOn, .next = choice})};
      rest = repeat.greedy || !with_walk_ ? LoopBody(body, again) : Build(body, again);
      rest.markers = circuit_.Loop(exit.markers, rest.markers, again.markers);
      program_.walk[again.step] = repeat.greedy ? Choice(rest, exit) : Choice(exit, rest);
      if (copies == 0) return fork(rest);
      --copies;
    } else {
      for (uint32_t i = repeat.min; i < repeat.max && !Overflowed(); ++i) {
        rest = fork(Build(body, rest));
      }
    }
    for (; copies > 0 && !Overflowed(); --copies) rest = Build(body, rest);
    return rest;
  }

  const Tree& tree_;
  const Expr& expr_;
  bool with_walk_;
  StreamProgram& program_;
  StreamCircuit circuit_;
};

}  // namespace

bool StreamProgram::Suits(const Tree& tree, std::optional<LineEnds> lines) {
  const Shape& shape = tree.shape;
  return !tree.branches.empty() && shape.positions <= kMaxPositions && !shape.has_graph &&
         (shape.looks & kCrlfLooks) == 0 && tree.units.encoding != Encoding::kMixed &&
         (!lines || lines->terminator < 0x80);
}

std::optional<StreamProgram> StreamProgram::Compile(const Tree& tree, const Alphabet* alphabet,
                                                    std::optional<LineEnds> lines) {
  const Shape& shape = tree.shape;
  const bool can_walk = !lines && !tree.longest && !shape.has_empty_loop;
  for (const bool with_walk : {true, false}) {
    if (with_walk && !can_walk) continue;
    StreamProgram program{.lines = lines, .alphabet = alphabet};
    if (!Compiler(tree, with_walk, program).Compile()) continue;
    if (!with_walk || program.work() <= kMaxWorkWithWalk) return program;
  }
  return std::nullopt;
}

}  // namespace criba::detail
