#include "engine/syntax/default_syntax.h"

#include <optional>
#include <string>
#include <utility>

#include "engine/syntax/cursor.h"
#include "engine/syntax/default_brackets.h"
#include "engine/syntax/default_escapes.h"
#include "engine/syntax/default_groups.h"
#include "engine/syntax/limits.h"

namespace criba::detail {
namespace {

using GroupKind = TreeBuilder::GroupKind;

constexpr SpecialBytes kSpecial(R"(\.+*?()|[{^$&~)");

class DefaultParser {
 public:
  DefaultParser(std::string_view pattern, CharMode mode, bool boolean, TreeBuilder& out)
      : in_(pattern), boolean_(boolean), out_(out) {
    flags_.chars = mode;
  }

  void ReadPattern() {
    ReadChoices();
    if (in_.done()) return;
    Refuse(in_.offset(), R"(this ) closes no group; remove it, or write \) to match one)");
  }

 private:
  // Reads up to a closing parenthesis or the end.
  void ReadChoices() {
    for (;;) {
      if (flags_.verbose) {
        SkipSpacing(in_, flags_);
      } else {
        ReadText();
      }
      if (in_.done() || in_.Peek() == ')') return;
      if (!TakeOperator()) out_.AddChar(in_.TakeChar(), flags_.chars);
    }
  }

  // Takes text a run at a time. An escaped character starts the next run.
  void ReadText() {
    for (size_t start = in_.offset();; start = in_.offset() - 1) {
      kSpecial.TakeOthers(in_);
      if (in_.offset() > start) out_.AddText(in_.Since(start), flags_.chars);
      if (in_.Peek() != '\\' || in_.rest().size() < 2 || !EscapesToItself(in_.Peek(1))) return;
      in_.Skip(2);
    }
  }

  // Takes whatever does not stand for itself.
  bool TakeOperator() {
    const size_t start = in_.offset();
    switch (in_.Peek()) {
      case '\\':
        ReadEscape();
        return true;
      case '.':
        ReadDot();
        return true;
      case '[':
        ReadClass([this] { return ReadDefaultBrackets(in_, flags_); });
        return true;
      case '(':
        ReadGroup(/*negated=*/false);
        return true;
      case '|':
        in_.Skip(1);
        out_.AddOr(start);
        return true;
      case '^':
        ReadAnchor(Look::kTextStart, Look::kLineStart, Look::kLineStartCrlf);
        return true;
      case '$':
        ReadAnchor(Look::kTextEnd, Look::kLineEnd, Look::kLineEndCrlf);
        return true;
      case '&':
      case '~':
        return boolean_ && TakeBooleanOperator();
      default:
        return TakeRepeat();
    }
  }

  bool TakeBooleanOperator() {
    if (in_.Take("&")) {
      out_.AddAnd();
      return true;
    }
    Cursor ahead = in_;
    ahead.Skip(1);
    SkipSpacing(ahead, flags_);
    if (!ahead.Sees("(")) return false;
    in_ = ahead;
    ReadGroup(/*negated=*/true);
    return true;
  }

  void ReadAnchor(Look text, Look line, Look crlf_line) {
    in_.Skip(1);
    const Look of_line = flags_.crlf ? crlf_line : line;
    out_.AddLook(flags_.multi_line ? of_line : text);
  }

  template <class Read>
  void ReadClass(Read read) {
    const auto variant = static_cast<uint8_t>(
        (flags_.verbose ? 1 : 0) | (flags_.dot_matches_all ? 2 : 0) | (flags_.crlf ? 4 : 0));
    out_.AddClass(in_, flags_.chars, variant, read);
  }

  void ReadDot() {
    ReadClass([this] {
      in_.Skip(1);
      CharSet line_ends;
      if (!flags_.dot_matches_all) {
        line_ends = flags_.crlf ? CharSet{{'\n', '\n'}, {'\r', '\r'}} : CharSet{{'\n', '\n'}};
      }
      return ParsedClass{Negated(line_ends, flags_.chars)};
    });
  }

  void ReadEscape() {
    if (SeesClassEscape(in_)) {
      ReadClass([this] { return ParsedClass{ReadClassEscape(in_, flags_)}; });
    } else if (in_.Take("\\b")) {
      out_.AddWordLook(ReadBoundaryKind(), flags_.chars);
    } else if (in_.Take("\\B")) {
      out_.AddWordLook(Look::kAsciiNotWordBoundary, flags_.chars);
    } else if (in_.Take("\\<")) {
      out_.AddWordLook(Look::kAsciiWordStart, flags_.chars);
    } else if (in_.Take("\\>")) {
      out_.AddWordLook(Look::kAsciiWordEnd, flags_.chars);
    } else if (in_.Take("\\A")) {
      out_.AddLook(Look::kTextStart);
    } else if (in_.Take("\\z")) {
      out_.AddLook(Look::kTextEnd);
    } else if (in_.Take("\\Q")) {
      out_.AddText(in_.TakeUntil("\\E"), flags_.chars);
      in_.Take("\\E");
    } else {
      out_.AddChar(ReadCharEscape(in_, flags_), flags_.chars);
    }
  }

  // What follows \b. Braces that hold anything but a name are left, as a repeat or as text.
  Look ReadBoundaryKind() {
    Cursor ahead = in_;
    if (!ahead.Take("{")) return Look::kAsciiWordBoundary;
    SkipSpacing(ahead, flags_);
    const std::string_view name =
        ahead.TakeWhile([](uint8_t c) { return IsAsciiLetter(c) || c == '-'; });
    SkipSpacing(ahead, flags_);
    if (name.empty() || !ahead.Take("}")) return Look::kAsciiWordBoundary;
    const size_t brace = std::exchange(in_, ahead).offset();
    if (name == "start") return Look::kAsciiWordStart;
    if (name == "end") return Look::kAsciiWordEnd;
    if (name == "start-half") return Look::kAsciiNoWordBefore;
    if (name == "end-half") return Look::kAsciiNoWordAfter;
    Refuse(brace,
           R"(unknown word boundary; write \b{start}, \b{end}, \b{start-half} or \b{end-half}, )"
           R"(or \{ to match a brace)");
  }

  bool TakeRepeat() {
    const size_t start = in_.offset();
    std::optional<Repeat> repeat = TakeBounds();
    if (!repeat) return false;
    if (!out_.can_repeat()) {
      const char sign = in_.Since(start)[0];
      Refuse(start, std::string("this ") + sign + " has nothing to repeat; write \\" + sign +
                        " to match it" + (sign == '*' ? ", or .* for any text" : ""));
    }
    repeat->greedy = in_.Take("?") == flags_.lazy;
    out_.AddRepeat(*repeat, start);
    return true;
  }

  // * + ? {n} {n,} {,m} or {n,m}
  std::optional<Repeat> TakeBounds() {
    if (in_.Take("*")) return Repeat{0, kUnbounded};
    if (in_.Take("+")) return Repeat{1, kUnbounded};
    if (in_.Take("?")) return Repeat{0, 1};
    Cursor ahead = in_;
    if (!ahead.Take("{")) return std::nullopt;
    const std::string min = TakeCount(ahead);
    const std::string max = ahead.Take(",") ? TakeCount(ahead) : min;
    if ((min.empty() && max.empty()) || !ahead.Take("}")) return std::nullopt;
    in_ = ahead;
    SkipSpacing(in_, flags_);  // As in Rust, the ? that makes these lazy may stand apart.
    return Repeat{RepeatCount(min), max.empty() ? kUnbounded : RepeatCount(max)};
  }

  // White space may stand around a count whatever the flags, and with (?x) inside it.
  std::string TakeCount(Cursor& in) const {
    std::string digits;
    while (TakeSpace(in)) continue;
    for (SkipSpacing(in, flags_); IsAsciiDigit(in.Peek()); SkipSpacing(in, flags_)) {
      digits += in.TakeWhile(IsAsciiDigit);
    }
    while (TakeSpace(in)) continue;
    return digits;
  }

  void ReadGroup(bool negated) {
    const size_t start = in_.offset();
    const Flags outer_flags = flags_;
    in_.Skip(1);
    SkipSpacing(in_, flags_);
    GroupKind kind = boolean_ ? GroupKind::kPlain : GroupKind::kCapturing;
    std::string_view name;
    if (in_.Take("?")) {
      RefuseForeignGroup(in_, start);
      if (in_.Take("P<") || in_.Take("<")) {
        name = ReadGroupName(in_);
      } else {
        kind = GroupKind::kPlain;
        ReadFlags(in_, start, flags_);
        if (in_.Take(")")) {
          if (negated) Refuse(start, "~ needs a pattern to negate; write ~(?flags:...)");
          return out_.ForbidRepeat();  // The flags last to the end of the enclosing group.
        }
        in_.Skip(1);
      }
    }
    const size_t after_name = in_.offset() - 1;
    const TreeBuilder::Frame outer = out_.Open(negated ? GroupKind::kNegated : kind, start);
    if (!name.empty() && !boolean_) out_.NameGroup(name, after_name - name.size());
    ReadChoices();
    if (!in_.Take(")")) RefuseOpenGroup(start);
    out_.Close(outer, start);
    flags_ = outer_flags;
  }

  Cursor in_;
  Flags flags_;
  bool boolean_;
  TreeBuilder& out_;
};

}  // namespace

void ReadDefaultSyntax(std::string_view pattern, CharMode mode, bool boolean, TreeBuilder& out) {
  DefaultParser(pattern, mode, boolean, out).ReadPattern();
}

}  // namespace criba::detail
