#include "engine/plan/split.h"

#include <algorithm>

namespace criba::detail {
namespace {

// Each rule gets a copy of what stands around its alternation.
constexpr size_t kMaxContext = 16;

bool HasOneParse(const Expr& expr, NodeId node) {
  return expr.op(node) == Op::kLook || expr.op(node) == Op::kLiteral || expr.op(node) == Op::kClass;
}

// If the first choice that a match of `node` makes is among `least` alternatives or more, returns
// `node` with each of them in turn in place of the choice; otherwise nothing.
std::vector<NodeId> SplitAlternatives(Expr& expr, NodeId node, size_t least) {
  std::vector<NodeId> split;
  if (expr.op(node) == Op::kAlternate && expr.children(node).size() >= least) {
    split.assign(expr.children(node).begin(), expr.children(node).end());
  } else if (expr.op(node) == Op::kGroup) {
    split = SplitAlternatives(expr, expr.child(node), least);
    for (NodeId& one : split) one = expr.AddGroup(one, expr.group(node));
  } else if (expr.op(node) == Op::kConcat && expr.children(node).size() <= kMaxContext) {
    const auto children = expr.children(node);
    const auto index =
        std::ranges::find_if_not(children, [&](NodeId part) { return HasOneParse(expr, part); }) -
        children.begin();
    if (index == std::ssize(children) || expr.op(children[index]) == Op::kRepeat) return split;
    // A few copies of a real context would each find the same factors.
    const auto is_look = [&](NodeId part) { return expr.op(part) == Op::kLook; };
    if (std::ranges::count_if(children, is_look) + 1 < std::ssize(children)) least = kMinRules;
    std::vector<NodeId> parts(children.begin(), children.end());
    split = SplitAlternatives(expr, parts[index], least);
    for (NodeId& one : split) {
      parts[index] = one;
      one = expr.AddConcat(parts);
    }
  }
  return split;
}

}  // namespace

std::vector<Branch> SplitIntoRules(Expr& expr, const Options& options) {
  std::vector<Branch> rules;
  rules.reserve(expr.patterns.size());
  for (uint32_t pattern = 0; pattern < expr.patterns.size(); ++pattern) {
    const NodeId root = expr.patterns[pattern].root;
    const size_t before = rules.size();
    if (options.engine == Engine::kAuto) {
      for (const NodeId one :
           SplitAlternatives(expr, root, expr.patterns.size() == 1 ? 2 : kMinRules)) {
        rules.push_back({one, pattern});
      }
    }
    if (rules.size() == before) rules.push_back({root, pattern});
  }
  return rules;
}

}  // namespace criba::detail
