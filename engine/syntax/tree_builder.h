// Builds the trees of a set of patterns from the pieces that a parser reads, left to right.
//
// It does what all syntaxes share: precedence, merging adjacent text, and counting to the limits.
// Pieces wait on a stack until an operator needs them, so a byte of text is copied into the tree
// once, and nothing is allocated for each character.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "engine/syntax/class_cache.h"
#include "engine/syntax/classes.h"
#include "engine/syntax/cursor.h"
#include "engine/syntax/expr.h"
#include "engine/syntax/leaves.h"

namespace criba::detail {

class TreeBuilder {
 public:
  enum class GroupKind : uint8_t { kPlain, kCapturing, kNegated };

  // A group that is being read, or the whole pattern. Its finished choices come first on the stack,
  // then the finished operands of the current choice, then the parts of the current operand.
  struct Frame {
    GroupKind kind = GroupKind::kPlain;
    uint32_t group = 0;
    uint32_t first_choice = 0;
    uint32_t first_operand = 0;
    uint32_t first_part = 0;
    uint32_t first_byte = 0;  // Of the waiting text.
    uint32_t depth = 0;       // The groups that are open, this one included.
    uint32_t height = 0;      // The deepest nesting inside it.
    uint64_t size_before = 0;
  };

  explicit TreeBuilder(Expr& expr) : expr_(expr), leaves_(expr) {}

  // Text and characters that stand for themselves.
  void AddText(std::string_view text, CharMode mode);
  void AddChar(Char c, CharMode mode);
  // `ascii` is one of the six assertions about ASCII's words.
  void AddWordLook(Look ascii, CharMode mode);
  void AddLook(Look look);

  // Adds the class at the cursor, calling `read` for its ParsedClass unless the same text was read
  // lately in the same `mode` and `variant`, which stands for all other flags that bear on it.
  template <class Read>
  void AddClass(Cursor& in, CharMode mode, uint8_t variant, Read read) {
    const ClassCache::Entry* known = classes_.Take(in, mode, variant);
    if (known == nullptr) {
      const Cursor start = in;
      ParsedClass parsed = read();
      const Leaf leaf = InternClass(std::move(parsed.set), start.offset());
      known = &classes_.Add({in.Since(start.offset()), mode, variant, parsed.names_cr, leaf});
    }
    pattern_.names_cr |= known->names_cr;
    PushLeaf(known->leaf);
  }

  // Applies to the last character, class, assertion, group or repeat, which must exist.
  void AddRepeat(Repeat repeat, size_t offset);
  [[nodiscard]] bool can_repeat() const { return last_.size != 0; }
  void ForbidRepeat() { last_ = {}; }

  void AddOr(size_t offset);
  void AddAnd();

  // Open returns the enclosing frame, for the caller to hand back to Close.
  [[nodiscard]] Frame Open(GroupKind kind, size_t offset);
  void Close(const Frame& outer, size_t offset);
  // Names the capturing group that was just opened. The text must last as long as the pattern.
  void NameGroup(std::string_view name, size_t offset);
  [[nodiscard]] bool in_group() const { return frame_.depth > 0; }

  // Ends a pattern and makes ready for the next.
  Pattern Finish(size_t offset);

 private:
  // A node; or with kText set, so many bytes of `text_`.
  using Item = uint32_t;

  // What a repeat would apply to: the top of the stack from `first_item` on.
  struct Atom {
    uint32_t first_item = 0;
    uint32_t first_byte = 0;
    uint32_t height = 0;
    bool last_char_only = false;
    uint64_t size = 0;  // In NFA positions; 0 if there is no atom.
  };

  Leaf InternClass(CharSet set, size_t offset);
  void AddCaselessAscii(std::string_view text, CharMode mode);
  void PushText(std::string_view utf8);
  void PushLeaf(Leaf leaf);
  void PushNode(NodeId node);

  [[nodiscard]] uint32_t top() const { return static_cast<uint32_t>(items_.size()); }
  [[nodiscard]] uint32_t text_top() const { return static_cast<uint32_t>(text_.size()); }
  // Each of these leaves one node on the stack in place of the items from `first` on.
  void ReduceParts(uint32_t first, uint32_t first_byte);
  void ReduceList(Op op, uint32_t first, size_t offset);
  void ReduceFrame(size_t offset);

  void GrowSet(uint64_t positions, size_t offset);

  Expr& expr_;
  Leaves leaves_;
  ClassCache classes_;
  std::vector<Item> items_;
  std::string text_;
  Frame frame_;
  Atom last_;

  Pattern pattern_;
  std::unordered_set<std::string_view> names_;
  uint64_t size_ = 0;  // The pattern's NFA positions so far.
  uint64_t pattern_growth_ = 0;
  uint64_t set_growth_ = 0;
};

}  // namespace criba::detail
