#include "engine/plan/spelling.h"

#include <algorithm>

#include "engine/nfa/shape.h"
#include "engine/syntax/utf8.h"

namespace criba::detail {
namespace {

// The members of a class beyond ASCII are spelled out if there are no more than in an alphabet.
constexpr size_t kMaxWideMembers = 160;

void MoveAll(std::vector<Factor>& from, std::vector<Factor>& to) {
  for (Factor& factor : from) {
    if (std::find(to.begin(), to.end(), factor) == to.end()) to.push_back(std::move(factor));
  }
  from.clear();
}

}  // namespace

void Spelling::Close() {
  exact &= open.empty();
  MoveAll(open, closed);
}

void Spelling::Append(const ByteSet& set) {
  if (set.empty()) open.clear();
  for (const Factor& factor : open) {
    if (factor.size() == max_length_) return Close();
  }
  for (Factor& factor : open) {
    if (factor.size() == factor.capacity()) factor.reserve(2 * factor.size() + 24);
    factor.push_back(set);
  }
}

template <class AppendChoice>
bool Spelling::Fork(size_t count, const AppendChoice& append) {
  if (closed.size() + count * open.size() > max_factors_) return false;
  Spelling all(*patterns_, max_factors_, max_length_);
  all.open.clear();
  all.closed = std::move(closed);
  all.exact = exact;
  all.precise = precise;
  for (size_t i = 0; i < count; ++i) {
    Spelling one(*patterns_, max_factors_ - all.size() - (count - i - 1) * open.size(),
                 max_length_);
    one.open = open;
    one.precise = precise;
    append(one, i);
    MoveAll(one.open, all.open);
    MoveAll(one.closed, all.closed);
    all.exact &= one.exact;
  }
  *this = std::move(all);
  return true;
}

// One factor for each length of character, with the bytes that those have at each offset; or if
// precise, one for each run of characters that differ only in their last byte.
void Spelling::AppendClass(const CharClass& members) {
  if (!members.has_wide) return Append(members.narrow.set);
  struct Part {
    Factor bytes;
    size_t members = 0;
  };
  std::vector<Part> parts;
  if (!members.narrow.set.empty()) {
    parts.push_back({{members.narrow.set}, members.narrow.set.size()});
  }
  size_t total = 0;
  Char last = 0;
  std::string bytes;
  for (const CharRange range : members.set().ranges()) {
    for (Char c = std::max<Char>(range.first, 0x80); c <= range.last && total <= kMaxWideMembers;
         last = c++) {
      total += c > kMaxScalar ? kMaxWideMembers + 1 : 1;
      bytes.clear();
      AppendUtf8(c, bytes);
      if (Utf8Size(last) != bytes.size() || (precise && last / 64 != c / 64)) {
        parts.push_back({Factor(bytes.size())});
      }
      for (size_t i = 0; i < bytes.size(); ++i) parts.back().bytes[i].Add(bytes[i]);
      ++parts.back().members;
    }
    if (total > kMaxWideMembers) break;
  }

  const auto append = [&](Spelling& spelling, size_t i) {
    size_t combinations = 1;
    for (const ByteSet& set : parts[i].bytes) {
      spelling.Append(set);
      combinations *= set.size();
    }
    spelling.exact &= combinations == parts[i].members;
  };
  if (total <= kMaxWideMembers && Fork(parts.size(), append)) return;
  Append(members.first);
  Close();
}

void Spelling::Append(NodeId node) {
  const Expr& expr = patterns_->expr();
  if (open.empty()) return;
  switch (expr.op(node)) {
    case Op::kEmpty:
      return;
    case Op::kLiteral:
      for (const char byte : expr.text(node).substr(0, max_length_ + 1)) Append(ByteSet::Of(byte));
      return;
    case Op::kClass:
      return AppendClass(patterns_->char_class(node));
    case Op::kLook:
      exact = false;
      return;
    case Op::kConcat:
      for (const NodeId part : expr.children(node)) Append(part);
      return;
    case Op::kGroup:
      return Append(expr.child(node));
    case Op::kRepeat:
      return Append(expr.child(node), expr.repeat(node));
    case Op::kAlternate: {
      const auto choices = expr.children(node);
      if (Fork(choices.size(), [&](Spelling& one, size_t i) { one.Append(choices[i]); })) return;
      break;
    }
    default:
      break;
  }
  const Shape shape = ShapeOf(*patterns_, node);
  if (shape.min > 0) Append(shape.first);
  Close();
}

void Spelling::Append(NodeId node, Repeat repeat) {
  for (uint32_t i = 0; i < repeat.min; ++i) {
    if (i == max_length_) return Close();
    Append(node);
  }
  if (repeat.min == repeat.max || open.empty()) return;
  const auto more_or_none = [&](Spelling& one, size_t i) {
    if (i == 0) one.Append(node);
    if (i == 0 && repeat.max - repeat.min > 1) one.Close();
  };
  // A further copy after some says little. But `key *=` is far rarer as `key=` or `key ` than
  // `key`.
  if ((repeat.min > 0 && repeat.max - repeat.min > 1) || !Fork(2, more_or_none)) Close();
}

}  // namespace criba::detail
