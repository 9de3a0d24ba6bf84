#include "engine/plan/core.h"

#include <array>
#include <vector>

namespace criba::detail {
namespace {

// Takes off what is optional at one end. What can be left out whole becomes a kEmpty.
class Trimmer {
 public:
  Trimmer(Expr& expr, bool front) : expr_(expr), front_(front) {}

  NodeId Trim(NodeId node) {
    switch (expr_.op(node)) {
      case Op::kGroup: {
        const NodeId trimmed = Trim(expr_.child(node));
        return trimmed == expr_.child(node) ? node : trimmed;
      }
      case Op::kConcat:
        return TrimSequence(node);
      case Op::kAlternate:
        return TrimChoices(node);
      case Op::kRepeat:
        return TrimRepeat(node);
      default:
        return node;
    }
  }

 private:
  NodeId TrimSequence(NodeId node) {
    const size_t count = expr_.children(node).size();
    for (size_t dropped = 0; dropped < count; ++dropped) {
      const size_t index = front_ ? dropped : count - 1 - dropped;
      const NodeId trimmed = Trim(expr_.children(node)[index]);
      if (expr_.op(trimmed) == Op::kEmpty) continue;
      const auto all = expr_.children(node);
      if (dropped == 0 && trimmed == all[index]) return node;
      const auto kept = front_ ? all.subspan(index) : all.first(index + 1);
      std::vector<NodeId> parts(kept.begin(), kept.end());
      (front_ ? parts.front() : parts.back()) = trimmed;
      return expr_.AddConcat(parts);
    }
    return expr_.AddEmpty();
  }

  NodeId TrimChoices(NodeId node) {
    std::vector<NodeId> choices;
    for (size_t i = 0; i < expr_.children(node).size(); ++i) {
      const NodeId trimmed = Trim(expr_.children(node)[i]);
      if (expr_.op(trimmed) == Op::kEmpty) return trimmed;
      const auto all = expr_.children(node);
      if (trimmed == all[i]) continue;
      if (choices.empty()) choices.assign(all.begin(), all.end());
      choices[i] = trimmed;
    }
    return choices.empty() ? node : expr_.AddAlternate(choices);
  }

  NodeId TrimRepeat(NodeId node) {
    const Repeat repeat = expr_.repeat(node);
    if (repeat.min == 0) return expr_.AddEmpty();
    const NodeId body = expr_.child(node);
    const NodeId trimmed = Trim(body);
    if (expr_.op(trimmed) == Op::kEmpty) return trimmed;
    if (trimmed == body) {
      return repeat.min == repeat.max ? node : expr_.AddRepeat(body, {repeat.min, repeat.min});
    }
    const NodeId others = expr_.AddRepeat(body, {repeat.min - 1, repeat.min - 1});
    return expr_.AddConcat(front_ ? std::array{trimmed, others} : std::array{others, trimmed});
  }

  Expr& expr_;
  bool front_;
};

}  // namespace

NodeId CoreOf(Expr& expr, NodeId root) {
  return Trimmer(expr, false).Trim(Trimmer(expr, true).Trim(root));
}

}  // namespace criba::detail
