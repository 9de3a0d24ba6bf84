#include "engine/plan/items.h"

namespace criba::detail {
namespace {

void Flatten(const Expr& expr, NodeId node, std::vector<Item>& items) {
  const Op op = expr.op(node);
  if (op == Op::kGroup) return Flatten(expr, expr.child(node), items);
  if (op == Op::kConcat) {
    for (const NodeId part : expr.children(node)) Flatten(expr, part, items);
    return;
  }
  Repeat repeat = op == Op::kRepeat ? expr.repeat(node) : Repeat{1, 1};
  if (op == Op::kRepeat) node = expr.child(node);
  // The first copy of a longer body may have factors of its own.
  if (op == Op::kRepeat && repeat.min > 0 && expr.op(node) != Op::kClass) {
    Flatten(expr, node, items);
    repeat = {repeat.min - 1, repeat.max == kUnbounded ? kUnbounded : repeat.max - 1};
  }
  items.push_back({node, repeat});
}

}  // namespace

std::vector<Item> ItemsOf(const Patterns& patterns, NodeId root) {
  std::vector<Item> items;
  Flatten(patterns.expr(), root, items);
  bool leading = true;
  for (Item& item : items) {
    const Shape once = ShapeOf(patterns, item.node);
    item.shape = once.Repeated(item.repeat);
    item.stretch = {item.shape.bytes, item.shape.min, item.shape.max};
    if (leading) item.stretch.max_to_test = once.Repeated({item.repeat.min, item.repeat.min}).max;
    leading &= item.repeat.min == 0;
  }
  return items;
}

}  // namespace criba::detail
