// The expression tree: what patterns mean, with flags, case and escapes already resolved.
//
// One Expr holds the nodes of all patterns of a set. A node is immutable, may have several parents,
// and always comes after its children. The parser bounds the depth, so walks may recurse.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/syntax/char_set.h"
#include "engine/syntax/look.h"

namespace criba::detail {

using NodeId = uint32_t;

inline constexpr uint32_t kUnbounded = UINT32_MAX;

enum class Op : uint8_t {
  kEmpty,      // The empty string.
  kLiteral,    // text(): one or more characters, as valid UTF-8.
  kClass,      // set(): any one of them. An empty set matches nothing.
  kLook,       // look()
  kConcat,     // children(): two or more, none of them a kConcat or a kEmpty.
  kAlternate,  // children(): two or more, the preferred first, none of them a kAlternate.
  kRepeat,     // child(), repeat(). One ASCII character that may stand twice is a kClass.
  kGroup,      // child(), group()
  kGraph,      // graph(): an explicit automaton.
  // These two are turned into a kGraph before any matcher sees them.
  kAnd,  // children(): two or more.
  kNot,  // child()
};

struct Repeat {
  uint32_t min = 0;
  uint32_t max = kUnbounded;
  bool greedy = true;
};

// An automaton that starts in state 0. A label is a kClass, a kLook or a kEmpty. It has no
// priorities, so it is for leftmost-longest patterns only.
struct Graph {
  struct Arc {
    uint32_t from = 0;
    NodeId label = 0;
    uint32_t to = 0;
  };

  uint32_t states = 1;
  std::vector<Arc> arcs;
  std::vector<uint32_t> accepting;
};

struct GroupName {
  uint32_t pattern = 0;
  uint32_t group = 0;
  std::string name;
};

struct Pattern {
  NodeId root = 0;
  uint32_t group_count = 1;  // With group 0, which has no node.
  bool names_cr = false;     // Whether it spells out a carriage return, in a class or outside.
};

class Expr {
 public:
  [[nodiscard]] Op op(NodeId id) const { return nodes_[id].op; }
  [[nodiscard]] std::string_view text(NodeId id) const {
    return {texts_.data() + nodes_[id].a, nodes_[id].b};
  }
  [[nodiscard]] const CharSet& set(NodeId id) const { return sets_[nodes_[id].a]; }
  [[nodiscard]] Look look(NodeId id) const { return static_cast<Look>(nodes_[id].a); }
  [[nodiscard]] std::span<const NodeId> children(NodeId id) const {
    return {children_.data() + nodes_[id].a, nodes_[id].b};
  }
  [[nodiscard]] NodeId child(NodeId id) const { return nodes_[id].a; }
  [[nodiscard]] Repeat repeat(NodeId id) const {
    return {nodes_[id].b, nodes_[id].c, nodes_[id].greedy};
  }
  [[nodiscard]] uint32_t group(NodeId id) const { return nodes_[id].b; }
  [[nodiscard]] const Graph& graph(NodeId id) const { return graphs_[nodes_[id].a]; }

  // Equal sets share one kClass node, and these are numbered densely.
  [[nodiscard]] uint32_t set_index(NodeId id) const { return nodes_[id].a; }
  [[nodiscard]] size_t set_count() const { return sets_.size(); }
  [[nodiscard]] size_t node_count() const { return nodes_.size(); }

  // Makes room for patterns of so many bytes in all, which saves copying as the tree grows.
  void Reserve(size_t pattern_count, size_t bytes, bool caseless);

  // Each of these returns a node with the given meaning, in the normal form that Op describes.
  // Spans and views that the accessors returned do not outlast them.
  NodeId AddEmpty();
  NodeId AddLiteral(std::string_view utf8);
  NodeId AddClass(CharSet set);
  NodeId AddLook(Look look);
  NodeId AddConcat(std::span<const NodeId> parts);
  NodeId AddAlternate(std::span<const NodeId> choices);
  NodeId AddRepeat(NodeId body, Repeat repeat);
  NodeId AddGroup(NodeId body, uint32_t group);
  NodeId AddGraph(Graph graph);
  NodeId AddAnd(std::span<const NodeId> operands);
  NodeId AddNot(NodeId operand);

  std::vector<Pattern> patterns;
  std::vector<GroupName> group_names;  // Ordered by pattern, then by group.

 private:
  struct Node {
    Op op = Op::kEmpty;
    bool greedy = true;
    uint32_t a = 0;
    uint32_t b = 0;
    uint32_t c = 0;
  };

  NodeId Add(Node node);
  NodeId AddList(Op op, std::span<const NodeId> items);

  std::vector<Node> nodes_;
  std::vector<NodeId> children_;
  std::string texts_;
  std::vector<CharSet> sets_;
  std::unordered_multimap<uint64_t, NodeId> classes_by_hash_;
  std::vector<Graph> graphs_;
};

}  // namespace criba::detail
