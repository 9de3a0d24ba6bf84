#include "engine/automata/boolean.h"

#include <algorithm>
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

class Rewriter {
 public:
  Rewriter(Expr& expr, const Options& options) : expr_(expr), options_(options) {}

  NodeId RewritePattern(NodeId root) {
    pattern_arcs_ = 0;
    return Rewrite(root, Scope::kPart, 1);
  }

 private:
  // Returns `id` itself if nothing below it changes. Repeats will unroll it into `copies`.
  NodeId Rewrite(NodeId id, Scope scope, uint64_t copies) {
    switch (expr_.op(id)) {
      case Op::kAnd:
      case Op::kNot:
        return Solve(id, scope, copies);
      case Op::kRepeat: {
        const Repeat repeat = expr_.repeat(id);
        copies *= std::max(repeat.max == kUnbounded ? repeat.min : repeat.max, 1U);
        const NodeId body = Rewrite(expr_.child(id), Scope::kPart, copies);
        return body == expr_.child(id) ? id : expr_.AddRepeat(body, repeat);
      }
      case Op::kGroup: {
        const NodeId body = Rewrite(expr_.child(id), Scope::kPart, copies);
        return body == expr_.child(id) ? id : expr_.AddGroup(body, expr_.group(id));
      }
      case Op::kConcat:
      case Op::kAlternate:
        return RewriteChildren(id, scope, copies);
      default:
        return id;
    }
  }

  NodeId RewriteChildren(NodeId id, Scope scope, uint64_t copies) {
    const bool in_sequence = expr_.op(id) == Op::kConcat;
    std::vector<NodeId> children(expr_.children(id).begin(), expr_.children(id).end());
    for (size_t i = 0; i < children.size(); ++i) {
      if (in_sequence) {
        // Between the two anchors, assertions have nothing unknown to look at.
        const bool anchored = i > 0 && i + 1 < children.size() &&
                              IsLook(expr_, children[i - 1], Look::kTextStart) &&
                              IsLook(expr_, children[i + 1], Look::kTextEnd);
        scope = anchored ? Scope::kWhole : Scope::kPart;
      }
      children[i] = Rewrite(children[i], scope, copies);
    }
    if (std::ranges::equal(children, expr_.children(id))) return id;
    return in_sequence ? expr_.AddConcat(children) : expr_.AddAlternate(children);
  }

  NodeId Solve(NodeId id, Scope scope, uint64_t copies) {
    const automata::Ref dfa = Minimize(Thompson(expr_, id, scope, options_, context_), context_);
    // The operands' classes hold their other cases already, and a complement must gain none.
    const NodeId graph = AddMachine(dfa, {}, expr_, context_);
    const uint64_t arcs = std::min(copies, kMaxSetGrowth) * expr_.graph(graph).arcs.size();
    if ((pattern_arcs_ += arcs) > kMaxPatternGrowth) {
      automata::Refuse("the automata of & and ~ are past the compiled size limit of " +
                       std::to_string(kMaxPatternGrowth) + "; use fewer, or repeat them less");
    }
    if ((set_arcs_ += arcs) > kMaxSetGrowth) {
      automata::Refuse("the automata of & and ~ are past the set's compiled size limit of " +
                       std::to_string(kMaxSetGrowth) + "; split the set");
    }
    return graph;
  }

  Expr& expr_;
  const Options& options_;
  automata::Context context_{{.max_states = kMaxBooleanStates, .threads = 1}};
  uint64_t pattern_arcs_ = 0;
  uint64_t set_arcs_ = 0;
};

}  // namespace

Result<Expr> EliminateBoolean(Expr expr, const Options& options) {
  Rewriter rewriter(expr, options);
  for (size_t i = 0; i < expr.patterns.size(); ++i) {
    try {
      expr.patterns[i].root = rewriter.RewritePattern(expr.patterns[i].root);
    } catch (const fa::Error& error) {
      const bool too_large = error.kind == fa::Error::Kind::kLimit;
      return Error{
          i, 0,
          too_large ? "& and ~ need too large an automaton: " + error.message : error.message};
    }
  }
  return expr;
}

}  // namespace criba::detail
