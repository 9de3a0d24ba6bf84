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
    item.max_to_test =
        leading ? once.Repeated({item.repeat.min, item.repeat.min}).max : item.shape.max;
    leading &= item.repeat.min == 0;
  }
  return items;
}

// As one stretch, `(?:\w+\W+){5}` would reach back over any text. Its parts stop after five words.
void AppendStretches(const Patterns& patterns, const Item& item, std::vector<Stretch>& stretches) {
  if (item.shape.max == 0) return;
  std::vector<Item> parts;
  if (item.shape.max == kNoLimit && item.repeat.max <= Reach::kMaxSteps) {
    Flatten(patterns.expr(), item.node, parts);
  }
  if (parts.size() < 2 || parts.size() * item.repeat.max > Reach::kMaxSteps) {
    stretches.push_back({item.shape.bytes, item.shape.min, item.shape.max, item.max_to_test});
    return;
  }
  for (Item& part : parts) part.shape = ShapeOf(patterns, part.node).Repeated(part.repeat);
  for (size_t copy = 0; copy < item.repeat.max; ++copy) {
    for (const Item& part : parts) {
      const Shape& shape = part.shape;
      if (shape.max == 0) continue;
      stretches.push_back({shape.bytes, copy < item.repeat.min ? shape.min : 0, shape.max,
                           item.max_to_test == 0 ? 0 : shape.max});
    }
  }
}

}  // namespace criba::detail
