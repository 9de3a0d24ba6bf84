#include "engine/nfa/shape.h"

#include <algorithm>

namespace criba::detail {
namespace {

size_t SaturatingMultiply(size_t a, size_t b) {
  size_t product = 0;
  return __builtin_mul_overflow(a, b, &product) ? kNoLimit : product;
}

void AddContents(Shape& shape, const Shape& part) {
  shape.bytes |= part.bytes;
  shape.looks |= part.looks;
  shape.positions = SaturatingAdd(shape.positions, part.positions);
  shape.has_raw |= part.has_raw;
  shape.has_wide |= part.has_wide;
  shape.has_graph |= part.has_graph;
  shape.has_empty_loop |= part.has_empty_loop;
}

Shape ShapeOfGraph(const Patterns& patterns, const Graph& graph) {
  Shape shape{.max = kNoLimit, .has_graph = true};
  bool start_reads =
      std::find(graph.accepting.begin(), graph.accepting.end(), 0) == graph.accepting.end();
  for (const Graph::Arc& arc : graph.arcs) {
    const Shape label = ShapeOf(patterns, arc.label);
    AddContents(shape, label);
    if (arc.from != 0) continue;
    shape.first |= label.first;
    start_reads &= label.min > 0;
  }
  shape.min = start_reads ? 1 : 0;
  if (!start_reads) shape.first = shape.bytes;
  shape.last = shape.bytes;
  return shape;
}

// `follow` has the bytes that can come after `node`.
bool Decides(const Patterns& patterns, NodeId node, ByteSet follow) {
  const Expr& expr = patterns.expr();
  switch (expr.op(node)) {
    case Op::kGroup:
      return Decides(patterns, expr.child(node), follow);
    case Op::kConcat: {
      const auto parts = expr.children(node);
      for (size_t i = parts.size(); i-- > 0;) {
        if (!Decides(patterns, parts[i], follow)) return false;
        const Shape shape = ShapeOf(patterns, parts[i]);
        follow = shape.min == 0 ? follow | shape.first : shape.first;
      }
      return true;
    }
    case Op::kAlternate: {
      ByteSet taken;
      for (const NodeId choice : expr.children(node)) {
        const Shape shape = ShapeOf(patterns, choice);
        if (shape.min == 0 || !(taken & shape.first).empty()) return false;
        if (!Decides(patterns, choice, follow)) return false;
        taken |= shape.first;
      }
      return true;
    }
    case Op::kRepeat: {
      const Repeat repeat = expr.repeat(node);
      const Shape body = ShapeOf(patterns, expr.child(node));
      const bool chooses = repeat.min != repeat.max;
      if (chooses && (!repeat.greedy || body.min == 0 || !(body.first & follow).empty())) {
        return false;
      }
      return Decides(patterns, expr.child(node), repeat.max > 1 ? follow | body.first : follow);
    }
    default:
      return expr.op(node) != Op::kGraph;
  }
}

}  // namespace

void Shape::Append(const Shape& next) {
  starts_text |= max == 0 && next.starts_text;
  ends_text = next.ends_text || (ends_text && next.max == 0);
  if (min == 0) first |= next.first;
  last = next.min == 0 ? last | next.last : next.last;
  min = SaturatingAdd(min, next.min);
  max = SaturatingAdd(max, next.max);
  AddContents(*this, next);
}

void Shape::Merge(const Shape& other) {
  starts_text &= other.starts_text;
  ends_text &= other.ends_text;
  first |= other.first;
  last |= other.last;
  min = std::min(min, other.min);
  max = std::max(max, other.max);
  AddContents(*this, other);
}

Shape Shape::Repeated(Repeat repeat) const {
  const bool loops = repeat.max == kUnbounded;
  Shape shape = *this;
  shape.min = SaturatingMultiply(min, repeat.min);
  shape.max = SaturatingMultiply(max, loops ? kNoLimit : repeat.max);
  shape.positions = SaturatingMultiply(positions, loops ? std::max(repeat.min, 1U) : repeat.max);
  shape.has_empty_loop |= loops && min == 0;
  shape.starts_text &= repeat.min > 0;
  shape.ends_text &= repeat.min > 0;
  return shape;
}

Shape ShapeOf(const Patterns& patterns, NodeId node) {
  const Expr& expr = patterns.expr();
  Shape shape;
  switch (expr.op(node)) {
    case Op::kLiteral: {
      const std::string_view text = expr.text(node);
      shape.min = shape.max = shape.positions = text.size();
      shape.first.Add(text.front());
      shape.last.Add(text.back());
      for (const char byte : text) shape.bytes.Add(byte);
      break;
    }
    case Op::kClass: {
      const CharClass& members = patterns.char_class(node);
      shape = {.min = members.min_size,
               .max = members.max_size,
               .first = members.first,
               .last = members.bytes,
               .bytes = members.bytes,
               .positions = 1,
               .has_raw = members.has_raw,
               .has_wide = members.has_wide};
      break;
    }
    case Op::kLook:
      shape.looks = Bit(expr.look(node));
      shape.positions = 1;
      shape.has_wide = (shape.looks & kUnicodeWordLooks) != 0;
      shape.starts_text = expr.look(node) == Look::kTextStart;
      shape.ends_text = expr.look(node) == Look::kTextEnd;
      break;
    case Op::kConcat:
      for (const NodeId part : expr.children(node)) shape.Append(ShapeOf(patterns, part));
      break;
    case Op::kAlternate:
      shape = ShapeOf(patterns, expr.children(node)[0]);
      for (const NodeId other : expr.children(node).subspan(1)) {
        shape.Merge(ShapeOf(patterns, other));
      }
      break;
    case Op::kRepeat:
      return ShapeOf(patterns, expr.child(node)).Repeated(expr.repeat(node));
    case Op::kGroup:
      shape = ShapeOf(patterns, expr.child(node));
      shape.positions = SaturatingAdd(shape.positions, 1);
      break;
    case Op::kGraph:
      return ShapeOfGraph(patterns, expr.graph(node));
    default:
      shape.positions = 1;
  }
  return shape;
}

bool IsDeterministic(const Patterns& patterns, NodeId node) { return Decides(patterns, node, {}); }

}  // namespace criba::detail
