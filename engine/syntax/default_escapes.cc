#include "engine/syntax/default_escapes.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "engine/syntax/unicode.h"

namespace criba::detail {
namespace {

std::optional<Char> HexDigit(Char c) {
  if (IsAsciiDigit(c)) return c - '0';
  if (IsAsciiLetter(c) && (c | 0x20) <= 'f') return (c | 0x20) - 'a' + 10;
  return std::nullopt;
}

// What follows \x, \u or \U: so many `digits`, or any number of them in braces.
Char ReadHex(Cursor& in, size_t digits, size_t start, EscapeMode mode) {
  SkipSpacing(in, mode);
  const bool braced = in.Take("{");
  Char value = 0;
  size_t count = 0;
  for (; braced || count < digits; ++count) {
    SkipSpacing(in, mode);
    const std::optional<Char> digit = HexDigit(in.Peek());
    if (!digit) break;
    value = std::min(value * 16 + *digit, kMaxScalar + 1);
    in.Skip(1);
  }
  if (braced ? count == 0 || !in.Take("}") : count < digits) {
    Refuse(in.offset(),
           R"(this hexadecimal escape is incomplete; write \x7F, \u007F, \U0000007F or \x{7F})");
  }
  if (value > kMaxScalar || (value >= 0xD800 && value <= 0xDFFF)) {
    Refuse(start,
           "no Unicode character has this number; write one up to 10FFFF that is not a surrogate "
           "(D800 to DFFF)");
  }
  const bool is_byte = !mode.chars.unicode && !braced && digits == 2;
  return is_byte ? CharOfByte(static_cast<uint8_t>(value)) : value;
}

// What follows \p or \P: one letter, or a name in braces.
std::string ReadPropertyName(Cursor& in, size_t start, EscapeMode mode) {
  std::string name;
  SkipSpacing(in, mode);
  const bool braced = in.Take("{");
  do {
    SkipSpacing(in, mode);
    if (braced && in.Take("}")) break;
    if (in.done()) Refuse(start, R"(this Unicode class is incomplete; write \pL or \p{Greek})");
    name += static_cast<char>(in.Peek());
    in.Skip(1);
  } while (braced);
  return name;
}

CharSet ReadProperty(Cursor& in, bool negated, size_t start, EscapeMode mode) {
  if (!mode.chars.unicode) {
    Refuse(start, R"(a Unicode class needs Unicode, which is off here; write (?u:\p{...}))");
  }
  const std::string whole = ReadPropertyName(in, start, mode);
  std::string_view name = whole;
  if (name.starts_with('^')) {
    name.remove_prefix(1);
    negated = !negated;
  }
  std::optional<CharSet> set;
  if (const size_t sign = name.find_first_of("=:"); sign == std::string_view::npos) {
    set = FindProperty(name);
  } else {
    const bool unequal = name.substr(0, sign + 1).ends_with("!=");
    negated = negated != unequal;
    set = FindProperty(name.substr(0, unequal ? sign - 1 : sign), name.substr(sign + 1));
  }
  if (!set) {
    Refuse(start,
           R"(unknown Unicode class; write a category (\p{Lu}), a script (\p{Greek}), a binary )"
           R"(property (\p{Emoji}), or a value of gc, sc, scx, age, gcb, wb or sb (\p{age=6.0}))");
  }
  CharSet cased = Cased(*std::move(set), mode.chars);
  if (negated) return Negated(cased, mode.chars);
  return cased;
}

// Why a backslash and `letter` is refused.
std::string_view AdviceOn(Char letter) {
  switch (letter) {
    case '0':
    case 'o':
      return R"(octal escapes are not supported; write the number in hexadecimal, as \x00)";
    case 'c':
      return R"(control escapes are not supported; write the number in hexadecimal, as \x01)";
    case 'e':
      return R"(\e is not supported; write \x1B)";
    case 'h':
      return R"(\h is not supported; write [\t\p{Zs}] or [ \t])";
    case 'H':
      return R"(\H is not supported; write [^\t\p{Zs}] or [^ \t])";
    case 'C':
      return R"(\C is not supported; for any one byte, write (?s-u:.))";
    case 'E':
      return R"(this \E follows no \Q; remove it, or write \Q before the literal text)";
    case 'G':
      return R"(\G is not supported; use an anchored search)";
    case 'K':
      return R"(\K is not supported; put the part that you want in a group)";
    case 'N':
      return R"(\N is not supported; write [^\n], or a character by number as \x{2603})";
    case 'R':
      return R"(\R is not supported; write (?:\r\n|[\n\r]))";
    case 'X':
      return R"(\X is not supported; for a character with its marks, write \PM\pM*)";
    case 'Z':
      return R"(\Z is not supported; write \z, or \n?\z to allow a final newline)";
    // Outside a class, the caller has taken these.
    case 'Q':
      return R"(\Q cannot stand in a class; write a backslash before each special character)";
    case 'b':
      return R"(an assertion cannot stand in a class; move it out, or for a backspace write \x08)";
    case 'A':
    case 'B':
    case 'z':
    case '<':
    case '>':
      return "an assertion cannot stand in a class; move it out, or remove the backslash";
    default:
      return R"(unknown escape; remove the backslash, or write \\ to match one)";
  }
}

}  // namespace

bool TakeSpace(Cursor& in) {
  if (in.done()) return false;
  const Decoded c = DecodeAt(in.rest(), 0);
  const bool space =
      c.value == ' ' || ((c.value < ' ' || c.size > 1) && SpaceChars().Contains(c.value));
  if (space) in.Skip(c.size);
  return space;
}

void SkipSpacing(Cursor& in, EscapeMode mode) {
  while (mode.verbose && (in.Sees("#") || TakeSpace(in))) {
    if (in.Sees("#")) in.TakeUntil("\n");
  }
}

bool SeesClassEscape(const Cursor& in) {
  const int letter = in.Peek(1) | 0x20;
  return in.Peek() == '\\' && (letter == 'd' || letter == 's' || letter == 'w' || letter == 'p');
}

CharSet ReadClassEscape(Cursor& in, EscapeMode mode) {
  const size_t start = in.offset();
  const auto letter = static_cast<char>(in.Peek(1));
  in.Skip(2);
  if (letter == 'p' || letter == 'P') return ReadProperty(in, letter == 'P', start, mode);
  return PerlClass(letter, mode.chars);
}

Char ReadCharEscape(Cursor& in, EscapeMode mode) {
  const size_t start = in.offset();
  in.Skip(1);
  if (in.done()) RefuseFinalBackslash(start);
  const Char c = in.TakeChar();
  if (EscapesToItself(c)) return c;
  switch (c) {
    case 'a':
      return '\a';
    case 'f':
      return '\f';
    case 'n':
      return '\n';
    case 'r':
      return '\r';
    case 't':
      return '\t';
    case 'v':
      return '\v';
    case 'x':
      return ReadHex(in, 2, start, mode);
    case 'u':
      return ReadHex(in, 4, start, mode);
    case 'U':
      return ReadHex(in, 8, start, mode);
    default:
      if ((c >= '1' && c <= '9') || c == 'g' || c == 'k') RefuseBackReference(start);
      Refuse(start, AdviceOn(c));
  }
}

}  // namespace criba::detail
