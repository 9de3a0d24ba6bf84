#include "engine/syntax/tree_builder.h"

#include <algorithm>
#include <cstring>
#include <span>
#include <utility>

#include "engine/syntax/limits.h"
#include "engine/syntax/utf8.h"

namespace criba::detail {
namespace {

// Whether all of `text` is ASCII and none of it is a CR or below. It reads a word at a time.
bool IsPlainAscii(std::string_view text) {
  constexpr uint64_t kOnes = 0x0101010101010101;
  uint64_t high_bits = 0;
  const auto check = [&](uint64_t bytes, uint64_t ones) {
    high_bits |= bytes | (bytes - ('\r' + 1) * ones);
  };
  const auto check_word = [&](size_t at) {
    uint64_t word = 0;
    std::memcpy(&word, text.data() + at, sizeof word);
    check(word, kOnes);
  };
  if (text.size() < 8) {
    for (const char c : text) check(static_cast<uint8_t>(c), 1);
  } else {
    for (size_t at = 0; at + 8 < text.size(); at += 8) check_word(at);
    check_word(text.size() - 8);
  }
  return (high_bits & 0x80 * kOnes) == 0;
}

// Whether `text` is valid UTF-8 without a CR.
bool IsPlainUtf8(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const Decoded c = DecodeAt(text, at);
    if (c.value == '\r' || c.value > kMaxScalar) return false;
    at += c.size;
  }
  return true;
}

}  // namespace

void TreeBuilder::AddText(std::string_view text, CharMode mode) {
  if (text.empty()) return;
  const bool ascii = IsPlainAscii(text);
  if (!mode.ignore_case && (ascii || IsPlainUtf8(text))) return PushText(text);
  if (ascii) {
    AddCaselessAscii(text.substr(0, text.size() - 1), mode);
    text.remove_prefix(text.size() - 1);  // The last goes on its own, as the atom for a repeat.
  }
  for (Cursor in(text); !in.done();) AddChar(in.TakeChar(), mode);
}

// In hashes and the like, letters and digits alternate at random, so this does not branch on them.
void TreeBuilder::AddCaselessAscii(std::string_view text, CharMode mode) {
  size_t item = items_.size();
  size_t byte = text_.size();
  items_.resize(item + text.size());
  text_.resize(byte + text.size());
  for (const char c : text) {
    const Leaf leaf = leaves_.OfCaselessAscii(c, mode.unicode);
    items_[item++] = std::min(leaf, kText | 1);
    text_[byte] = c;
    byte += leaf / kText;
  }
  text_.resize(byte);
  size_ += text.size();
}

void TreeBuilder::AddChar(Char c, CharMode mode) {
  pattern_.names_cr |= c == '\r';
  PushLeaf(leaves_.Of(c, mode));
}

void TreeBuilder::AddWordLook(Look ascii, CharMode mode) {
  constexpr int kToUnicode =
      static_cast<int>(Look::kWordBoundary) - static_cast<int>(Look::kAsciiWordBoundary);
  AddLook(mode.unicode ? static_cast<Look>(static_cast<int>(ascii) + kToUnicode) : ascii);
}

void TreeBuilder::AddLook(Look look) { PushNode(expr_.AddLook(look)); }

Leaf TreeBuilder::InternClass(CharSet set, size_t offset) {
  const size_t ranges = set.ranges().size();
  const size_t sets_before = expr_.set_count();
  const Leaf leaf = leaves_.Of(std::move(set));
  if (expr_.set_count() > sets_before) GrowSet(ranges, offset);
  return leaf;
}

void TreeBuilder::PushText(std::string_view utf8) {
  last_ = {.first_item = top(), .first_byte = text_top(), .last_char_only = true, .size = 1};
  items_.push_back(kText | static_cast<uint32_t>(utf8.size()));
  text_ += utf8;
  size_ += utf8.size();
}

void TreeBuilder::PushLeaf(Leaf leaf) {
  if ((leaf & kText) == 0) return PushNode(leaf);
  const uint32_t size = Utf8Size(leaf & ~kText);
  last_ = {.first_item = top(), .first_byte = text_top(), .size = size};
  items_.push_back(kText | size);
  AppendUtf8(leaf & ~kText, text_);
  size_ += size;
}

void TreeBuilder::PushNode(NodeId node) {
  last_ = {.first_item = top(), .first_byte = text_top(), .size = 1};
  items_.push_back(node);
  ++size_;
}

void TreeBuilder::AddRepeat(Repeat repeat, size_t offset) {
  const uint32_t copies = std::max(repeat.max == kUnbounded ? 1 : repeat.max, repeat.min);
  if (copies > kMaxRepeatCount) {
    RefusePastLimit(offset, "this count is past the repeat limit of", kMaxRepeatCount,
                    "; write a smaller one, or leave the upper bound out");
  }
  if (repeat.min > repeat.max) {
    Refuse(offset, "this repeat's bounds are the wrong way round; write the smaller one first");
  }
  if (last_.last_char_only) {
    const uint32_t size = DecodeBefore(text_, text_.size()).size;
    items_.back() -= size;
    last_ = {.first_item = top(), .first_byte = text_top() - size, .size = size};
    items_.push_back(kText | size);
  }
  frame_.height = std::max(frame_.height, ++last_.height);
  CheckNesting(frame_.depth + last_.height, offset);
  if (repeat.min == 1 && repeat.max == 1) return;

  const uint64_t growth = last_.size * (std::max(copies, 1U) - 1);
  pattern_growth_ += growth;
  if (pattern_growth_ > kMaxPatternGrowth) {
    RefusePastLimit(offset, "unrolled, these repeats are past the compiled size limit of",
                    kMaxPatternGrowth, " positions; write smaller counts, or use * or +");
  }
  GrowSet(growth, offset);
  last_.size += growth + 1;
  size_ += growth + 1;
  ReduceParts(last_.first_item, last_.first_byte);
  items_.back() = expr_.AddRepeat(items_.back(), repeat);
}

void TreeBuilder::GrowSet(uint64_t positions, size_t offset) {
  set_growth_ += positions;
  if (set_growth_ <= kMaxSetGrowth) return;
  RefusePastLimit(offset, "together, the patterns are past the set's compiled size limit of",
                  kMaxSetGrowth, " positions; write smaller counts, or split the set");
}

void TreeBuilder::AddAnd() {
  ReduceParts(frame_.first_part, frame_.first_byte);
  frame_.first_part = top();
  ++size_;
  ForbidRepeat();
}

void TreeBuilder::AddOr(size_t offset) {
  AddAnd();
  ReduceList(Op::kAnd, frame_.first_operand, offset);
  frame_.first_operand = frame_.first_part = top();
}

TreeBuilder::Frame TreeBuilder::Open(GroupKind kind, size_t offset) {
  CheckNesting(frame_.depth + 1, offset);
  if (kind == GroupKind::kCapturing && pattern_.group_count > kMaxGroups) {
    RefusePastLimit(offset, "the pattern is past the group limit of", kMaxGroups,
                    "; write (?:...) for those that need not capture");
  }
  ForbidRepeat();
  return std::exchange(frame_, {.kind = kind,
                                .group = kind == GroupKind::kCapturing ? pattern_.group_count++ : 0,
                                .first_choice = top(),
                                .first_operand = top(),
                                .first_part = top(),
                                .first_byte = text_top(),
                                .depth = frame_.depth + 1,
                                .size_before = size_});
}

void TreeBuilder::NameGroup(std::string_view name, size_t offset) {
  if (!names_.insert(name).second) {
    Refuse(offset, "an earlier group has this name; write a different one");
  }
  expr_.group_names.push_back(
      {static_cast<uint32_t>(expr_.patterns.size()), frame_.group, std::string(name)});
}

void TreeBuilder::Close(const Frame& outer, size_t offset) {
  // The parts of a plain group with no operator stay as they are, to merge with their neighbours.
  if (frame_.kind != GroupKind::kPlain || frame_.first_part != frame_.first_choice) {
    ReduceFrame(offset);
  }
  if (frame_.kind != GroupKind::kPlain) {
    items_.back() = frame_.kind == GroupKind::kNegated
                        ? expr_.AddNot(items_.back())
                        : expr_.AddGroup(items_.back(), frame_.group);
    size_ += 2;
  }
  last_ = {.first_item = frame_.first_choice,
           .first_byte = frame_.first_byte,
           .height = frame_.height + 1,
           .size = std::max<uint64_t>(size_ - frame_.size_before, 1)};
  frame_ = outer;
  frame_.height = std::max(frame_.height, last_.height);
}

Pattern TreeBuilder::Finish(size_t offset) {
  ReduceFrame(offset);
  pattern_.root = items_.back();
  items_.clear();
  frame_ = {};
  ForbidRepeat();
  size_ = pattern_growth_ = 0;
  if (!names_.empty()) names_ = decltype(names_)();  // clear() would keep a large table to wipe.
  return std::exchange(pattern_, {});
}

void TreeBuilder::ReduceParts(uint32_t first, uint32_t first_byte) {
  size_t kept = first;
  size_t byte = first_byte;
  for (size_t i = first; i < items_.size();) {
    size_t length = 0;
    for (; i < items_.size() && (items_[i] & kText) != 0; ++i) length += items_[i] & ~kText;
    if (length > 0) items_[kept++] = expr_.AddLiteral({text_.data() + byte, length});
    byte += length;
    if (i < items_.size()) items_[kept++] = items_[i++];
  }
  text_.erase(first_byte);
  items_.resize(kept);
  if (kept == first + 1) return;
  const NodeId concat = expr_.AddConcat(std::span(items_).subspan(first));
  items_.resize(first);
  items_.push_back(concat);
}

void TreeBuilder::ReduceList(Op op, uint32_t first, size_t offset) {
  if (top() == first + 1) return;
  const auto items = std::span(items_).subspan(first);
  // A list of the same kind is copied into this one, and again at each level that it is nested.
  for (const NodeId item : items) {
    if (expr_.op(item) == op) GrowSet(expr_.children(item).size(), offset);
  }
  items[0] = op == Op::kAnd ? expr_.AddAnd(items) : expr_.AddAlternate(items);
  items_.resize(first + 1);
}

void TreeBuilder::ReduceFrame(size_t offset) {
  ReduceParts(frame_.first_part, frame_.first_byte);
  ReduceList(Op::kAnd, frame_.first_operand, offset);
  ReduceList(Op::kAlternate, frame_.first_choice, offset);
}

}  // namespace criba::detail
