#include "tests/fuzz/examples.h"

#include <algorithm>
#include <string>

#include "engine/api/access.h"
#include "engine/api/compiled.h"
#include "engine/syntax/utf8.h"

namespace criba::fuzz {
namespace {

using detail::Expr;
using detail::NodeId;
using detail::Op;

const Expr& ExprOf(const Regex& regex) {
  return detail::Access::CompiledOf(regex).plan().patterns().expr();
}

size_t SizeOf(const Expr& expr, NodeId node) {
  switch (expr.op(node)) {
    case Op::kLiteral:
      return expr.text(node).size();
    case Op::kConcat:
    case Op::kAlternate: {
      size_t size = 0;
      for (const NodeId child : expr.children(node)) size += SizeOf(expr, child);
      return size;
    }
    case Op::kRepeat: {
      const detail::Repeat repeat = expr.repeat(node);
      const size_t copies = repeat.max == detail::kUnbounded ? repeat.min + 1 : repeat.max;
      return 1 + copies * SizeOf(expr, expr.child(node));
    }
    case Op::kGroup:
      return 2 + SizeOf(expr, expr.child(node));
    case Op::kGraph:
      return expr.graph(node).states + expr.graph(node).arcs.size();
    default:
      return 1;
  }
}

class Walk {
 public:
  Walk(const Expr& expr, testing::Generator& random) : expr_(expr), random_(random) {}

  void Through(NodeId node) {
    if (++steps_ > kMostSteps) return;
    switch (expr_.op(node)) {
      case Op::kLiteral:
        text += expr_.text(node);
        return;
      case Op::kClass:
        return ThroughClass(expr_.set(node).ranges());
      case Op::kConcat:
        for (const NodeId child : expr_.children(node)) Through(child);
        return;
      case Op::kAlternate:
        return Through(expr_.children(node)[random_.Below(expr_.children(node).size())]);
      case Op::kRepeat:
        return ThroughRepeat(expr_.child(node), expr_.repeat(node));
      case Op::kGroup:
        return Through(expr_.child(node));
      case Op::kGraph:
        return ThroughGraph(expr_.graph(node));
      default:
        return;
    }
  }

  std::string text;

 private:
  static constexpr size_t kMostSteps = 1000;

  // Mostly ASCII, as most fast paths are for that.
  void ThroughClass(std::span<const detail::CharRange> ranges) {
    if (ranges.empty()) return;
    const bool ascii = ranges[0].first < 0x80 && !random_.OneIn(16);
    size_t count = ranges.size();
    while (ascii && ranges[count - 1].first >= 0x80) --count;
    const detail::CharRange range = ranges[random_.Below(count)];
    const detail::Char last = ascii ? std::min<detail::Char>(range.last, 0x7F) : range.last;
    const detail::Char c = range.first + random_.Below(last - range.first + 1);
    if (c > detail::kMaxScalar) {
      text += static_cast<char>(c & 0xFF);
    } else {
      detail::AppendUtf8(c, text);
    }
  }

  // Now and then once too often.
  void ThroughRepeat(NodeId body, detail::Repeat repeat) {
    const size_t spread = std::min<size_t>(repeat.max - repeat.min, random_.OneIn(4) ? 150 : 4);
    const size_t count = repeat.min + random_.Below(spread + 1) + (random_.OneIn(16) ? 1 : 0);
    for (size_t i = 0; i < count; ++i) Through(body);
  }

  void ThroughGraph(const detail::Graph& graph) {
    for (uint32_t state = 0; !random_.OneIn(12);) {
      std::vector<detail::Graph::Arc> arcs = graph.arcs;
      std::erase_if(arcs, [&](const detail::Graph::Arc& arc) { return arc.from != state; });
      if (arcs.empty()) return;
      const detail::Graph::Arc arc = arcs[random_.Below(arcs.size())];
      Through(arc.label);
      state = arc.to;
    }
  }

  const Expr& expr_;
  testing::Generator& random_;
  size_t steps_ = 0;
};

}  // namespace

size_t SizeOf(const Regex& regex) {
  const Expr& expr = ExprOf(regex);
  size_t size = 1;
  for (const detail::Pattern& pattern : expr.patterns) size += SizeOf(expr, pattern.root);
  return size;
}

std::vector<testing::Specimen> ExamplesOf(const Regex& regex, testing::Generator& random) {
  const Expr& expr = ExprOf(regex);
  std::vector<testing::Specimen> specimens;
  for (const detail::Pattern& pattern : expr.patterns) {
    specimens.emplace_back();
    for (int i = 0; i < 6; ++i) {
      Walk walk(expr, random);
      walk.Through(pattern.root);
      specimens.back().examples.push_back(std::move(walk.text));
    }
  }
  return specimens;
}

}  // namespace criba::fuzz
