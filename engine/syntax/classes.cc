#include "engine/syntax/classes.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/syntax/cursor.h"
#include "engine/syntax/unicode.h"

namespace criba::detail {
namespace {

using std::string_view_literals::operator""sv;

constexpr CharRange kAscii{0, 0x7F};
constexpr CharRange kRawBytes{kRawByte + 0x80, kRawByte + 0xFF};
constexpr CharRange kStrayBytes{kStrayByte + 0x80, kStrayByte + 0xFF};
constexpr CharRange kBelowSurrogates{0, 0xD7FF};
constexpr CharRange kAboveSurrogates{0xE000, kMaxScalar};

// Each name, with the two ends of each of its ranges.
constexpr std::array<std::pair<std::string_view, std::string_view>, 14> kAsciiClasses{{
    {"alnum", "09AZaz"},
    {"alpha", "AZaz"},
    {"ascii", "\0\x7F"sv},
    {"blank", "\t\t  "},
    {"cntrl", "\0\x1F\x7F\x7F"sv},
    {"digit", "09"},
    {"graph", "!~"},
    {"lower", "az"},
    {"print", " ~"},
    {"punct", "!/:@[`{~"},
    {"space", "\t\r  "},
    {"upper", "AZ"},
    {"word", "09AZ__az"},
    {"xdigit", "09AFaf"},
}};

// Adds to `out` the part of `set` that lies in `from`, moved so that `from` starts at `to`.
void AppendMoved(const CharSet& set, CharRange from, Char to, std::vector<CharRange>& out) {
  for (const CharRange range : set.ranges()) {
    const Char first = std::max(range.first, from.first);
    const Char last = std::min(range.last, from.last);
    if (first <= last) out.push_back({first - from.first + to, last - from.first + to});
  }
}

CharSet WithOtherAsciiCases(const CharSet& set) {
  std::vector<CharRange> ranges;
  ranges.reserve(2 * set.ranges().size() + 2);
  AppendMoved(set, {'a', 'z'}, 'A', ranges);
  AppendMoved(set, {'A', 'Z'}, 'a', ranges);
  ranges.insert(ranges.end(), set.ranges().begin(), set.ranges().end());
  return CharSet(std::move(ranges));
}

CharSet LowerCasePerlClass(char letter, bool unicode) {
  switch (letter) {
    case 'd':
      return unicode ? DigitChars() : *FindAsciiClass("digit");
    case 's':
      return unicode ? SpaceChars() : *FindAsciiClass("space");
    default:
      return unicode ? WordChars() : *FindAsciiClass("word");
  }
}

}  // namespace

CharSet Cased(CharSet set, CharMode mode) {
  if (!mode.ignore_case) return set;
  return mode.unicode ? WithOtherCases(set) : WithOtherAsciiCases(set);
}

CharSet Negated(const CharSet& set, CharMode mode) {
  if (!mode.unicode) return CharSet{kAscii, kRawBytes} - set;
  if (!mode.stray_bytes) return CharSet{kBelowSurrogates, kAboveSurrogates} - set;
  // A class that names a byte of Latin-1, say, leaves that byte out of its negation.
  std::vector<CharRange> named;
  AppendMoved(set, kRawBytes, kStrayBytes.first, named);
  return CharSet{kBelowSurrogates, kAboveSurrogates, kStrayBytes} - CharSet(std::move(named)) - set;
}

CharSet PerlClass(char letter, CharMode mode) {
  const auto lower = static_cast<char>(letter | 0x20);
  CharSet set = LowerCasePerlClass(lower, mode.unicode);
  if (letter == lower) return set;
  return Negated(set, mode);
}

std::optional<CharSet> FindAsciiClass(std::string_view name) {
  for (const auto& [known, ends] : kAsciiClasses) {
    if (name != known) continue;
    std::vector<CharRange> ranges(ends.size() / 2);
    for (size_t i = 0; i < ranges.size(); ++i) {
      ranges[i] = {ByteAt(ends, 2 * i), ByteAt(ends, 2 * i + 1)};
    }
    return CharSet(std::move(ranges));
  }
  return std::nullopt;
}

void ClassUnion::AddRange(Char first, Char last, size_t offset) {
  if (first > last) Refuse(offset, "this range runs backwards; write its lower end first");
  names_cr_ |= first == '\r' || last == '\r';
  if (spelled_.empty()) spelled_.reserve(8);
  // Character numbers have two gaps: the surrogates, and in bytes all from ASCII to the raw bytes.
  const bool bytes = last >= kRawByte;
  const CharRange below = bytes ? kAscii : kBelowSurrogates;
  const CharRange above = bytes ? kRawBytes : kAboveSurrogates;
  if (first > below.last && first < above.first) {
    Refuse(offset, "this range runs from a character to a byte of invalid UTF-8; write two ranges");
  }
  if (first <= below.last) spelled_.push_back({first, std::min(last, below.last)});
  if (last >= above.first) spelled_.push_back({std::max(first, above.first), last});
}

void ClassUnion::AddClass(const ParsedClass& other) {
  names_cr_ |= other.names_cr;
  const auto ranges = other.set.ranges();
  const bool first = settled_.empty();
  settled_.insert(settled_.end(), ranges.begin(), ranges.end());
  if (!first) {
    if (settled_.size() <= 2 * merged_size_) return;
    const CharSet merged(std::move(settled_));
    settled_.assign(merged.ranges().begin(), merged.ranges().end());
  }
  merged_size_ = settled_.size();
}

ParsedClass ClassUnion::Finish() && {
  CharSet set = Cased(CharSet(std::move(spelled_)), mode_);
  if (!settled_.empty()) set = set | CharSet(std::move(settled_));
  return {std::move(set), names_cr_};
}

}  // namespace criba::detail
