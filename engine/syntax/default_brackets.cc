#include "engine/syntax/default_brackets.h"

#include <optional>
#include <utility>

#include "engine/syntax/limits.h"

namespace criba::detail {
namespace {

CharSet Combine(uint8_t op, const CharSet& a, const CharSet& b) {
  if (op == '&') return a & b;
  return op == '-' ? a - b : (a - b) | (b - a);
}

class BracketReader {
 public:
  BracketReader(Cursor& in, EscapeMode mode) : in_(in), mode_(mode) {}

  // The three operators bind alike, from the left, and more loosely than union.
  ParsedClass Read(uint32_t depth) {
    const size_t start = in_.offset();
    CheckNesting(depth, start);
    in_.Skip(1);
    SkipSpacing(in_, mode_);
    const bool negated = Take("^");
    ParsedClass result = ReadUnion(ReadLeadingLiterals(), start, depth);
    while (!in_.Take("]")) {
      const uint8_t op = in_.Peek();
      CheckNesting(++depth, in_.offset());
      in_.Skip(2);
      const ParsedClass right = ReadUnion(ClassUnion(mode_.chars), start, depth);
      result = {Combine(op, result.set, right.set), result.names_cr || right.names_cr};
    }
    if (negated) result.set = Negated(result.set, mode_.chars);
    return result;
  }

 private:
  bool Take(std::string_view text) {
    if (!in_.Take(text)) return false;
    SkipSpacing(in_, mode_);
    return true;
  }

  // At the start of a class, one ] or any number of - stand for themselves.
  ClassUnion ReadLeadingLiterals() {
    ClassUnion items(mode_.chars);
    if (Take("]")) {
      items.AddRange(']', ']', in_.offset());
    } else {
      while (Take("-")) items.AddRange('-', '-', in_.offset());
    }
    return items;
  }

  // Reads up to an operator or the closing bracket.
  ParsedClass ReadUnion(ClassUnion items, size_t start, uint32_t depth) {
    for (;;) {
      SkipSpacing(in_, mode_);
      if (in_.done()) {
        Refuse(start, R"(this class is never closed; add a ], or write \[ to match a bracket)");
      }
      if (in_.Sees("]") || in_.Sees("&&") || in_.Sees("--") || in_.Sees("~~")) {
        return std::move(items).Finish();
      }
      if (in_.Sees("[")) {
        std::optional<CharSet> named = TakeNamedClass();
        items.AddClass(named ? ParsedClass{*std::move(named)} : Read(depth + 1));
      } else if (SeesClassEscape(in_)) {
        const size_t offset = in_.offset();
        items.AddClass({ReadClassEscape(in_, mode_)});
        if (TakeRangeDash()) RefuseClassInRange(offset);
      } else {
        const size_t offset = in_.offset();
        const Char first = ReadMember();
        items.AddRange(first, TakeRangeDash() ? ReadMember() : first, offset);
      }
    }
  }

  // [:name:] or [:^name:]. With an unknown name it is an ordinary class, as in Rust.
  std::optional<CharSet> TakeNamedClass() {
    Cursor ahead = in_;
    if (!ahead.Take("[:")) return std::nullopt;
    const bool negated = ahead.Take("^");
    const std::string_view name = ahead.TakeWhile(IsAsciiLetter);
    if (name.empty() || !ahead.Take(":]")) return std::nullopt;
    std::optional<CharSet> set = FindAsciiClass(name);
    if (!set) return std::nullopt;
    in_ = ahead;
    set = Cased(*std::move(set), mode_.chars);
    if (negated) set = Negated(*set, mode_.chars);
    return set;
  }

  // Steps over a - that makes a range: one that neither ends the class nor starts an operator.
  bool TakeRangeDash() {
    SkipSpacing(in_, mode_);
    Cursor ahead = in_;
    if (!ahead.Take("-")) return false;
    SkipSpacing(ahead, mode_);
    if (ahead.done() || ahead.Sees("]") || ahead.Sees("-")) return false;
    in_ = ahead;
    return true;
  }

  Char ReadMember() {
    const size_t offset = in_.offset();
    if (!in_.Sees("\\")) return in_.TakeClassMember(mode_.chars.unicode);
    if (SeesClassEscape(in_)) RefuseClassInRange(offset);
    const Char c = ReadCharEscape(in_, mode_);
    if (!mode_.chars.unicode && c >= 0x80 && c <= kMaxScalar) {
      Refuse(offset, R"(without Unicode a class holds bytes; write a byte as \xFF, or (?u:[...]))");
    }
    return c;
  }

  [[noreturn]] static void RefuseClassInRange(size_t offset) {
    Refuse(offset, R"(a class cannot be an end of a range; write \- to match a hyphen)");
  }

  Cursor& in_;
  EscapeMode mode_;
};

}  // namespace

ParsedClass ReadDefaultBrackets(Cursor& in, EscapeMode mode) {
  return BracketReader(in, mode).Read(1);
}

}  // namespace criba::detail
