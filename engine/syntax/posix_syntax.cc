#include "engine/syntax/posix_syntax.h"

#include <optional>

#include "engine/syntax/cursor.h"
#include "engine/syntax/limits.h"
#include "engine/syntax/posix_brackets.h"

namespace criba::detail {
namespace {

constexpr SpecialBytes kSpecial(R"(\.+*?()|[{^$)");

class PosixParser {
 public:
  PosixParser(std::string_view pattern, CharMode mode, bool extended, TreeBuilder& out)
      : in_(pattern), mode_(mode), extended_(extended), out_(out) {}

  // Reads up to the parenthesis that closes the current group, or to the end.
  void ReadChoices() {
    do {
      ReadBranch();
    } while (TakeOr());
  }

 private:
  // The operators ( ) | + ? { and } take a backslash in basic syntax, and none in extended.
  [[nodiscard]] bool SeesOperator(const Cursor& in, uint8_t sign) const {
    return extended_ ? in.Peek() == sign : in.Peek() == '\\' && in.Peek(1) == sign;
  }

  bool TakeOperator(Cursor& in, uint8_t sign) const {
    if (!SeesOperator(in, sign)) return false;
    in.Skip(extended_ ? 1 : 2);
    return true;
  }

  [[nodiscard]] bool EndsBranch(const Cursor& in) const {
    return in.done() || SeesOperator(in, '|') || (out_.in_group() && SeesOperator(in, ')'));
  }

  bool TakeOr() {
    const size_t start = in_.offset();
    if (!TakeOperator(in_, '|')) return false;
    out_.AddOr(start);
    return true;
  }

  void ReadBranch() {
    const size_t start = in_.offset();
    // In basic syntax, a repeat sign with nothing but assertions before it stands for itself.
    bool repeats_count = extended_;
    while (!EndsBranch(in_)) {
      if (TakeAssertion(in_.offset() == start) || (repeats_count && TakeRepeat())) continue;
      ReadAtom();
      repeats_count = true;
    }
  }

  bool TakeAssertion(bool starts_branch) {
    if (((extended_ || starts_branch) && in_.Take("^")) || in_.Take("\\`")) {
      out_.AddLook(Look::kTextStart);
    } else if (TakeEndAnchor() || in_.Take("\\'")) {
      out_.AddLook(Look::kTextEnd);
    } else if (in_.Take("\\b")) {
      out_.AddWordLook(Look::kAsciiWordBoundary, mode_);
    } else if (in_.Take("\\B")) {
      out_.AddWordLook(Look::kAsciiNotWordBoundary, mode_);
    } else if (in_.Take("\\<")) {
      out_.AddWordLook(Look::kAsciiWordStart, mode_);
    } else if (in_.Take("\\>")) {
      out_.AddWordLook(Look::kAsciiWordEnd, mode_);
    } else {
      return false;
    }
    return true;
  }

  bool TakeEndAnchor() {
    Cursor ahead = in_;
    if (!ahead.Take("$") || !(extended_ || EndsBranch(ahead))) return false;
    in_ = ahead;
    return true;
  }

  bool TakeRepeat() {
    const size_t start = in_.offset();
    const std::optional<Repeat> repeat = TakeBounds();
    // At the start of an extended branch, it repeats the empty string.
    if (repeat && out_.can_repeat()) out_.AddRepeat(*repeat, start);
    return repeat.has_value();
  }

  std::optional<Repeat> TakeBounds() {
    if (in_.Take("*")) return Repeat{0, kUnbounded};
    if (TakeOperator(in_, '+')) return Repeat{1, kUnbounded};
    if (TakeOperator(in_, '?')) return Repeat{0, 1};
    Cursor ahead = in_;
    if (!TakeOperator(ahead, '{')) return std::nullopt;
    const std::string_view min = ahead.TakeWhile(IsAsciiDigit);
    const bool comma = ahead.Take(",");
    const std::string_view max = comma ? ahead.TakeWhile(IsAsciiDigit) : min;
    const bool closed = TakeOperator(ahead, '}');
    if (closed && (comma || !min.empty())) {
      in_ = ahead;
      return Repeat{RepeatCount(min), max.empty() ? kUnbounded : RepeatCount(max)};
    }
    if (!extended_) {
      Refuse(in_.offset(), R"(bad repeat; write \{n\}, \{n,\} or \{n,m\}, or { to match a brace)");
    }
    if (out_.can_repeat() && (closed || ahead.Sees(","))) {
      Refuse(in_.offset(), R"(bad repeat; write {n}, {n,} or {n,m}, or \{ to match a brace)");
    }
    return std::nullopt;
  }

  void ReadAtom() {
    const size_t start = in_.offset();
    if (const std::string_view text = kSpecial.TakeOthers(in_); !text.empty()) {
      out_.AddText(text, mode_);
    } else if (TakeOperator(in_, '(')) {
      ReadGroup(start);
    } else if (SeesPosixClass(in_)) {
      out_.AddClass(in_, mode_, 0, [this] { return ReadPosixClass(in_, mode_); });
    } else if (!extended_ && in_.Sees("\\)")) {
      Refuse(start, R"(this \) closes no group; remove it, or write ) to match a parenthesis)");
    } else {
      if (in_.Take("\\")) {
        if (in_.done()) RefuseFinalBackslash(start);
        if (in_.Peek() >= '1' && in_.Peek() <= '9') RefuseBackReference(start);
      }
      out_.AddChar(in_.TakeChar(), mode_);
    }
  }

  void ReadGroup(size_t start) {
    const TreeBuilder::Frame outer = out_.Open(TreeBuilder::GroupKind::kCapturing, start);
    ReadChoices();
    if (!TakeOperator(in_, ')')) {
      if (extended_) RefuseOpenGroup(start);
      Refuse(start, R"(this group is never closed; add a \), or write ( to match a parenthesis)");
    }
    out_.Close(outer, start);
  }

  Cursor in_;
  CharMode mode_;
  bool extended_;
  TreeBuilder& out_;
};

}  // namespace

void ReadPosixSyntax(std::string_view pattern, CharMode mode, bool extended, TreeBuilder& out) {
  PosixParser(pattern, mode, extended, out).ReadChoices();
}

}  // namespace criba::detail
