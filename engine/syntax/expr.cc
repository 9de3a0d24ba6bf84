#include "engine/syntax/expr.h"

#include <utility>

namespace criba::detail {

inline NodeId Expr::Add(Node node) {
  nodes_.push_back(node);
  return static_cast<NodeId>(nodes_.size() - 1);
}

void Expr::Reserve(size_t pattern_count, size_t bytes, bool caseless) {
  patterns.reserve(pattern_count);
  nodes_.reserve(pattern_count + bytes / (caseless ? 4 : 8) + 16);
  children_.reserve(bytes / (caseless ? 1 : 4) + 16);
  texts_.reserve(bytes);
}

NodeId Expr::AddEmpty() { return Add({}); }

NodeId Expr::AddLiteral(std::string_view utf8) {
  if (utf8.empty()) return AddEmpty();
  const auto offset = static_cast<uint32_t>(texts_.size());
  texts_ += utf8;
  return Add({.op = Op::kLiteral, .a = offset, .b = static_cast<uint32_t>(utf8.size())});
}

NodeId Expr::AddClass(CharSet set) {
  uint64_t hash = 0;
  for (const CharRange range : set.ranges()) {
    hash = hash * 0x9E3779B97F4A7C15 + (uint64_t{range.first} << 32 | range.last);
  }
  for (auto [known, end] = classes_by_hash_.equal_range(hash); known != end; ++known) {
    if (this->set(known->second) == set) return known->second;
  }
  const NodeId id = Add({.op = Op::kClass, .a = static_cast<uint32_t>(sets_.size())});
  sets_.push_back(std::move(set));
  classes_by_hash_.emplace(hash, id);
  return id;
}

NodeId Expr::AddLook(Look look) { return Add({.op = Op::kLook, .a = static_cast<uint32_t>(look)}); }

// Items that are themselves lists of the same kind are spliced in.
NodeId Expr::AddList(Op op, std::span<const NodeId> items) {
  const auto first = static_cast<uint32_t>(children_.size());
  for (const NodeId item : items) {
    const Node node = nodes_[item];
    if (node.op == op) {
      for (uint32_t i = 0; i < node.b; ++i) children_.push_back(children_[node.a + i]);
    } else if (op != Op::kConcat || node.op != Op::kEmpty) {
      children_.push_back(item);
    }
  }
  const auto count = static_cast<uint32_t>(children_.size() - first);
  if (count == 0) return op == Op::kConcat ? AddEmpty() : AddClass({});
  if (count > 1) return Add({.op = op, .a = first, .b = count});
  const NodeId only = children_.back();
  children_.pop_back();
  return only;
}

NodeId Expr::AddConcat(std::span<const NodeId> parts) { return AddList(Op::kConcat, parts); }

NodeId Expr::AddAlternate(std::span<const NodeId> choices) {
  return AddList(Op::kAlternate, choices);
}

NodeId Expr::AddAnd(std::span<const NodeId> operands) { return AddList(Op::kAnd, operands); }

NodeId Expr::AddRepeat(NodeId body, Repeat repeat) {
  if (repeat.max == 0) return AddEmpty();
  if (op(body) == Op::kEmpty || (repeat.min == 1 && repeat.max == 1)) return body;
  // The matchers cross a run of a class at once, and a loop of anything else copy by copy.
  if (repeat.max > 1 && op(body) == Op::kLiteral && text(body).size() == 1) {
    const auto byte = static_cast<uint8_t>(text(body)[0]);
    if (byte < 0x80) body = AddClass({{byte, byte}});
  }
  return Add(
      {.op = Op::kRepeat, .greedy = repeat.greedy, .a = body, .b = repeat.min, .c = repeat.max});
}

NodeId Expr::AddGroup(NodeId body, uint32_t group) {
  return Add({.op = Op::kGroup, .a = body, .b = group});
}

NodeId Expr::AddNot(NodeId operand) { return Add({.op = Op::kNot, .a = operand}); }

NodeId Expr::AddGraph(Graph graph) {
  graphs_.push_back(std::move(graph));
  return Add({.op = Op::kGraph, .a = static_cast<uint32_t>(graphs_.size() - 1)});
}

}  // namespace criba::detail
