#include "engine/automata/boolean.h"

#include <vector>

#include "engine/automata/graph.h"
#include "engine/automata/minimize.h"
#include "engine/automata/thompson.h"
#include "engine/syntax/limits.h"

namespace criba::detail {
namespace {

// A refusal at this size comes within a fraction of a second.
constexpr size_t kMaxBooleanStates = 100'000;

using automata::Scope;

bool IsLook(const Expr& expr, NodeId id, Look look) {
  return expr.op(id) == Op::kLook && expr.look(id) == look;
}

// Returns `id` itself if nothing below it changes.
NodeId Rewrite(Expr& expr, NodeId id, Scope scope, const Options& options,
               automata::Context& context) {
  const Op op = expr.op(id);
  if (op == Op::kAnd || op == Op::kNot) {
    const automata::Ref nfa = Thompson(expr, id, scope, options, context);
    // The operands' classes hold their other cases already, and a complement must gain none.
    return AddMachine(Minimize(nfa, context), {}, expr, context);
  }
  if (op == Op::kRepeat || op == Op::kGroup) {
    const NodeId body = Rewrite(expr, expr.child(id), Scope::kPart, options, context);
    if (body == expr.child(id)) return id;
    return op == Op::kRepeat ? expr.AddRepeat(body, expr.repeat(id))
                             : expr.AddGroup(body, expr.group(id));
  }
  if (op != Op::kConcat && op != Op::kAlternate) return id;
  std::vector<NodeId> children(expr.children(id).begin(), expr.children(id).end());
  for (size_t i = 0; i < children.size(); ++i) {
    // Between the two anchors, assertions have nothing unknown to look at.
    const bool whole = op == Op::kAlternate ? scope == Scope::kWhole
                                            : i > 0 && i + 1 < children.size() &&
                                                  IsLook(expr, children[i - 1], Look::kTextStart) &&
                                                  IsLook(expr, children[i + 1], Look::kTextEnd);
    children[i] =
        Rewrite(expr, children[i], whole ? Scope::kWhole : Scope::kPart, options, context);
  }
  if (std::ranges::equal(children, expr.children(id))) return id;
  return op == Op::kConcat ? expr.AddConcat(children) : expr.AddAlternate(children);
}

// The size of a node with its repeats unrolled, counting only the arcs of its graphs.
uint64_t GraphArcs(const Expr& expr, NodeId id) {
  uint64_t arcs = 0;
  switch (expr.op(id)) {
    case Op::kGraph:
      return expr.graph(id).arcs.size();
    case Op::kGroup:
      return GraphArcs(expr, expr.child(id));
    case Op::kRepeat: {
      const Repeat repeat = expr.repeat(id);
      const uint32_t copies = repeat.max == kUnbounded ? std::max(repeat.min, 1U) : repeat.max;
      return copies * GraphArcs(expr, expr.child(id));
    }
    case Op::kConcat:
    case Op::kAlternate:
      for (const NodeId child : expr.children(id)) arcs += GraphArcs(expr, child);
      return arcs;
    default:
      return 0;
  }
}

}  // namespace

Result<Expr> EliminateBoolean(Expr expr, const Options& options) {
  automata::Context context({.max_states = kMaxBooleanStates, .threads = 1});
  for (size_t i = 0; i < expr.patterns.size(); ++i) {
    try {
      expr.patterns[i].root = Rewrite(expr, expr.patterns[i].root, Scope::kPart, options, context);
    } catch (const fa::Error& error) {
      const bool too_large = error.kind == fa::Error::Kind::kLimit;
      return Error{
          i, 0,
          too_large ? "& and ~ need too large an automaton: " + error.message : error.message};
    }
    if (GraphArcs(expr, expr.patterns[i].root) > kMaxPatternGrowth) {
      return Error{i, 0,
                   "the automata of & and ~ are past the compiled size limit of " +
                       std::to_string(kMaxPatternGrowth) + "; repeat them less"};
    }
  }
  return expr;
}

}  // namespace criba::detail
