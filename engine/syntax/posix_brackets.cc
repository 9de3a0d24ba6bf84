#include "engine/syntax/posix_brackets.h"

#include <optional>
#include <utility>

#include "engine/syntax/unicode.h"

namespace criba::detail {
namespace {

[[noreturn]] void RefuseClassName(size_t offset) {
  Refuse(offset,
         "unknown class name; write one of alnum, alpha, blank, cntrl, digit, graph, lower, print, "
         "punct, space, upper and xdigit");
}

CharSet NamedClass(std::string_view name, CharMode mode, size_t offset) {
  if (mode.ignore_case && (name == "upper" || name == "lower")) name = "alpha";
  if (name == "word" || name == "ascii") RefuseClassName(offset);  // Perl's, not POSIX's.
  std::optional<CharSet> set = mode.unicode ? FindLocaleClass(name) : FindAsciiClass(name);
  if (!set) RefuseClassName(offset);
  return *std::move(set);
}

[[noreturn]] void RefuseOpenBracket(size_t offset) {
  Refuse(offset, R"(this bracket is never closed; close it, or write \[ to match one)");
}

[[noreturn]] void RefuseRangeEnd(size_t offset) {
  Refuse(offset, "a range needs one character at each end; to match a hyphen, write it last");
}

// The text inside [:name:], [=c=] or [.c.], which `closer` ends.
std::string_view ReadDelimited(Cursor& in, std::string_view closer) {
  const size_t start = in.offset();
  in.Skip(2);
  const std::string_view inside = in.TakeUntil(closer);
  if (!in.Take(closer)) RefuseOpenBracket(start);
  return inside;
}

// [=c=] and [.c.] stand for c alone, as in the C and C.UTF-8 locales.
Char ReadCollated(Cursor& in, std::string_view closer, CharMode mode) {
  const size_t start = in.offset();
  Cursor inside(ReadDelimited(in, closer));
  if (!inside.done()) {
    const Char c = inside.TakeClassMember(mode.unicode);
    if (inside.done()) return c;
  }
  Refuse(start, "unknown collating element; write exactly one character, as in [.-.] or [=a=]");
}

Char ReadRangeEnd(Cursor& in, CharMode mode) {
  if (in.Sees("[:") || in.Sees("[=")) RefuseRangeEnd(in.offset());
  return in.Sees("[.") ? ReadCollated(in, ".]", mode) : in.TakeClassMember(mode.unicode);
}

bool SeesRangeDash(const Cursor& in) { return in.Sees("-") && in.rest() != "-" && !in.Sees("-]"); }

void ReadItem(Cursor& in, CharMode mode, ClassUnion& items) {
  const size_t start = in.offset();
  if (in.Sees("[:")) {
    items.AddClass({NamedClass(ReadDelimited(in, ":]"), mode, start)});
  } else if (in.Sees("[=")) {
    const Char c = ReadCollated(in, "=]", mode);
    items.AddRange(c, c, start);
  } else {
    const Char first = ReadRangeEnd(in, mode);
    const bool range = SeesRangeDash(in) && in.Take("-");
    items.AddRange(first, range ? ReadRangeEnd(in, mode) : first, start);
  }
  if (SeesRangeDash(in)) RefuseRangeEnd(in.offset());
}

// Whether `items` is a class name that lacks its own brackets, which grep refuses too.
bool LooksLikeName(std::string_view items) {
  return items.starts_with(':') && items.ends_with(':') &&
         items.find_first_not_of(':') != std::string_view::npos &&
         items.find_first_of("-[") == std::string_view::npos;
}

ParsedClass ReadBrackets(Cursor& in, CharMode mode) {
  const size_t start = in.offset();
  in.Skip(1);
  const bool negated = in.Take("^");
  const size_t first_item = in.offset();
  ClassUnion items(mode);
  do {
    if (in.done()) RefuseOpenBracket(start);
    ReadItem(in, mode, items);
  } while (!in.Sees("]"));
  if (LooksLikeName(in.Since(first_item))) {
    Refuse(start, "a named class goes inside brackets; write [[:space:]], not [:space:]");
  }
  in.Skip(1);
  ParsedClass result = std::move(items).Finish();
  if (negated) result.set = Negated(result.set, mode);
  return result;
}

}  // namespace

bool SeesPosixClass(const Cursor& in) {
  const int letter = in.Peek(1) | 0x20;
  return in.Sees("[") || in.Sees(".") || (in.Sees("\\") && (letter == 'w' || letter == 's'));
}

ParsedClass ReadPosixClass(Cursor& in, CharMode mode) {
  if (in.Sees("[")) return ReadBrackets(in, mode);
  if (in.Take(".")) return {Negated({}, mode)};
  const uint8_t letter = in.Peek(1);
  const CharSet set = (letter | 0x20) == 's'
                          ? NamedClass("space", mode, in.offset())
                          : NamedClass("alnum", mode, in.offset()) | CharSet{{'_', '_'}};
  in.Skip(2);
  return {letter == 'S' || letter == 'W' ? Negated(set, mode) : set};
}

}  // namespace criba::detail
