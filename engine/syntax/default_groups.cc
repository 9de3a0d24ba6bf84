#include "engine/syntax/default_groups.h"

#include "engine/syntax/unicode.h"

namespace criba::detail {
namespace {

bool* FlagNamed(uint8_t letter, Flags& flags) {
  switch (letter) {
    case 'i':
      return &flags.chars.ignore_case;
    case 'm':
      return &flags.multi_line;
    case 's':
      return &flags.dot_matches_all;
    case 'x':
      return &flags.verbose;
    case 'R':
      return &flags.crlf;
    case 'U':
      return &flags.lazy;
    case 'u':
      return &flags.chars.unicode;
    default:
      return nullptr;
  }
}

}  // namespace

void RefuseForeignGroup(const Cursor& in, size_t start) {
  if (in.Sees("=") || in.Sees("!") || in.Sees("<=") || in.Sees("<!")) {
    Refuse(start,
           R"(look-around (look-ahead and look-behind) is not supported; write \b, ^ or $, or )"
           "match the context too and put the part that you want in a group");
  }
  if (in.Sees("P=")) RefuseBackReference(start);
  if (in.Sees("P>") || in.Sees("&") ||
      IsAsciiDigit(in.Peek(in.Sees("-") || in.Sees("+") ? 1 : 0))) {
    Refuse(start, "recursion is not supported; write the group's pattern out again");
  }
  switch (in.Peek()) {
    case '>':
      Refuse(start, "atomic groups are not supported; write (?:...), which never backtracks here");
    case '(':
      Refuse(start, "conditionals are not supported; write the two cases as an alternation");
    case '|':
      Refuse(start, "branch reset groups are not supported; write (?:...)");
    case '#':
      Refuse(start, "(?#...) comments are not supported; write (?x), and # before a comment");
    case '\'':
      Refuse(start, "(?'name'...) is not supported; write (?<name>...)");
    default:
      return;
  }
}

std::string_view ReadGroupName(Cursor& in) {
  const size_t start = in.offset();
  for (;;) {
    const std::string_view name = in.Since(start);
    const size_t offset = in.offset();
    const Char c = in.done() ? 0 : in.TakeChar();
    if (c == '>' && !name.empty()) return name;
    const bool allowed = name.empty() ? IsWordChar(c) && !IsAsciiDigit(c)
                                      : IsWordChar(c) || c == '.' || c == '[' || c == ']' ||
                                            FindProperty("Number")->Contains(c);
    if (!allowed) {
      Refuse(offset,
             "bad group name; write (?<name>...) with a letter or _ first, then letters, digits "
             "or any of _ . [ ]");
    }
  }
}

void ReadFlags(Cursor& in, size_t start, Flags& flags) {
  const size_t first = in.offset();
  bool value = true;
  for (; !in.Sees(":") && !in.Sees(")"); in.Skip(1)) {
    if (in.done()) RefuseOpenGroup(start);
    const uint8_t letter = in.Peek();
    if (in.Since(first).find(static_cast<char>(letter)) != std::string_view::npos) {
      Refuse(in.offset(), "this stands twice among the flags; write it once");
    }
    if (letter == '-') {
      value = false;
    } else if (bool* flag = FlagNamed(letter, flags)) {
      *flag = value;
    } else {
      Refuse(in.offset(), "unknown flag; write i, m, s, x, R, U or u, or (?:...) for a group");
    }
  }
  if (in.Since(first).ends_with('-') || (in.offset() == first && in.Sees(")"))) {
    Refuse(in.offset(), "a flag is missing here; write one, as in (?i) or (?-i)");
  }
}

}  // namespace criba::detail
