#include "engine/syntax/unicode.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "engine/syntax/unicode_tables.h"

namespace criba::detail {
namespace {

std::optional<CharSet> FindSet(std::string_view property, std::string_view value) {
  const std::string key = std::string(property).append("=").append(value);
  const auto key_of = [](const NamedSet& set) { return std::string_view(set.key.data()); };
  const auto sets = NamedSets();
  const auto found = std::partition_point(sets.begin(), sets.end(),
                                          [&](const NamedSet& set) { return key_of(set) < key; });
  if (found == sets.end() || key_of(*found) != key) return std::nullopt;
  const auto ranges = AllRanges().subspan(found->first, found->count);
  return CharSet(std::vector(ranges.begin(), ranges.end()));
}

// The form in which UAX #44 compares names.
std::string Loose(std::string_view name) {
  std::string loose;
  for (const char c : name) {
    if (c == ' ' || c == '_' || c == '-') continue;
    loose += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  // "isc" is the short name of ISO_Comment, not a way to write the category C.
  if (loose.starts_with("is") && loose != "isc") loose.erase(0, 2);
  return loose;
}

}  // namespace

const CharSet& WordChars() {
  static const CharSet set = *FindSet("perl", "word");
  return set;
}

const CharSet& DigitChars() {
  static const CharSet set = *FindSet("perl", "digit");
  return set;
}

const CharSet& SpaceChars() {
  static const CharSet set = *FindSet("perl", "space");
  return set;
}

bool IsWordChar(Char c) {
  if (c < 0x10000) return (BasicPlaneWordBits()[c / 64] >> (c % 64) & 1) != 0;
  return c <= kMaxScalar && WordChars().Contains(c);
}

std::optional<CharSet> FindProperty(std::string_view name) {
  const std::string value = Loose(name);
  for (const std::string_view property : {"gc", "sc", "binary"}) {
    if (auto set = FindSet(property, value)) return set;
  }
  return std::nullopt;
}

std::optional<CharSet> FindProperty(std::string_view property, std::string_view value) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kProperties{{
      {"gc", "generalcategory"},
      {"sc", "script"},
      {"scx", "scriptextensions"},
      {"age", "age"},
      {"gcb", "graphemeclusterbreak"},
      {"wb", "wordbreak"},
      {"sb", "sentencebreak"},
  }};
  const std::string name = Loose(property);
  for (const auto& [brief, full] : kProperties) {
    if (name == brief || name == full) return FindSet(brief, Loose(value));
  }
  return std::nullopt;
}

std::optional<CharSet> FindLocaleClass(std::string_view name) { return FindSet("locale", name); }

CharSet WithOtherCases(const CharSet& set) {
  const auto links = CaseLinks();
  std::vector<CharRange> others;
  auto link = links.begin();
  for (const CharRange range : set.ranges()) {
    link = std::partition_point(link, links.end(),
                                [&](const CaseLink& l) { return l.value < range.first; });
    for (; link != links.end() && link->value <= range.last; ++link) {
      // The walk may stop at any member of the range, which gets a walk of its own.
      for (CaseLink other = links[link->next];
           other.value < range.first || other.value > range.last; other = links[other.next]) {
        if (!others.empty() && others.back().last + 1 == other.value) {
          ++others.back().last;
        } else {
          others.push_back({other.value, other.value});
        }
      }
    }
  }
  return set | CharSet(std::move(others));
}

int ColumnsOf(Char c) {
  static const CharSet none = *FindSet("columns", "0");
  static const CharSet two = *FindSet("columns", "2");
  if (none.Contains(c)) return 0;
  return two.Contains(c) ? 2 : 1;
}

}  // namespace criba::detail
