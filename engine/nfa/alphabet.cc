#include "engine/nfa/alphabet.h"

#include <algorithm>
#include <bitset>

namespace criba::detail {
namespace {

// `side`, if `looks` can tell it from kOther.
Side Coarsen(Side side, LookSet looks) {
  const auto if_any = [&](LookSet some) { return (looks & some) != 0 ? side : Side::kOther; };
  switch (side) {
    case Side::kEdge:
      return if_any(kLineLooks | Bit(Look::kTextStart) | Bit(Look::kTextEnd));
    case Side::kLineFeed:
      return if_any(kLineLooks);
    case Side::kReturn:
      return if_any(kCrlfLooks);
    case Side::kAsciiWord:
      return if_any(kAsciiWordLooks | kUnicodeWordLooks);
    case Side::kInside:
      return if_any(kUnicodeWordLooks | kCharBoundaryLook);
    default:
      return if_any(kUnicodeWordLooks);
  }
}

// Sets that together separate the sides that Coarsen keeps.
std::vector<CharSet> SideSets(LookSet looks) {
  std::vector<CharSet> sets;
  if ((looks & kLineLooks) != 0) sets.push_back({{'\n', '\n'}});
  if ((looks & kCrlfLooks) != 0) sets.push_back({{'\r', '\r'}});
  if ((looks & (kAsciiWordLooks | kUnicodeWordLooks)) != 0) {
    sets.push_back({{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}});
  }
  if ((looks & (kUnicodeWordLooks | kCharBoundaryLook)) != 0) {
    sets.push_back({{kInsideByte, kUnitLimit - 1}});
  }
  if ((looks & kUnicodeWordLooks) != 0) {
    sets.push_back(WordChars());
    sets.push_back({{kStrayByte, kRawByte - 1}, {kInsideWordByte, kUnitLimit - 1}});
  }
  return sets;
}

// The units that states consume singly, in order.
std::vector<Char> SingleUnits(const Nfa& nfa) {
  std::bitset<0x80> ascii;
  std::vector<Char> units;
  for (Nfa::StateId id = 0; id < nfa.size(); ++id) {
    const Char unit = nfa[id].argument;
    if (nfa[id].kind != Nfa::Kind::kUnit || unit == kUnitLimit) continue;
    if (unit >= ascii.size() || !ascii[unit]) units.push_back(unit);
    if (unit < ascii.size()) ascii[unit] = true;
  }
  std::sort(units.begin(), units.end());
  units.erase(std::unique(units.begin(), units.end()), units.end());
  return units;
}

}  // namespace

Alphabet::Alphabet(const Nfa& nfa) : units_(nfa.units()) {
  const LookSet looks = nfa.looks();
  const std::vector<CharSet> side_sets = SideSets(looks);
  std::vector<const CharSet*> sets;
  sets.reserve(side_sets.size() + nfa.classes().size());
  for (const CharSet& set : side_sets) sets.push_back(&set);
  for (const CharClass* members : nfa.classes()) sets.push_back(&members->set());
  Partition(sets, SingleUnits(nfa));

  for (Info& info : infos_) {
    info.as_before = Coarsen(units_.AsBefore(info.unit), looks);
    info.as_after = Coarsen(units_.AsAfter(info.unit), looks);
  }
  infos_.push_back({kUnitLimit + 1, Coarsen(Side::kEdge, looks), Coarsen(Side::kEdge, looks)});

  for (Char byte = 0; byte < 0x80; ++byte) {
    byte_symbols_[byte] = Search(byte);
    byte_symbols_[0x80 + byte] =
        units_.encoding == Encoding::kBytes ? Search(kRawByte + 0x80 + byte) : kDecode;
  }
}

// Cuts the units into intervals at the ends of all ranges, then splits groups of intervals by one
// set after another.
void Alphabet::Partition(const std::vector<const CharSet*>& sets,
                         const std::vector<Char>& singles) {
  std::vector<Char>& starts = interval_starts_;
  starts = {0};
  const auto merge_from = [&](size_t old_size) {
    std::inplace_merge(starts.begin(), starts.begin() + static_cast<ptrdiff_t>(old_size),
                       starts.end());
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  };
  for (const Char unit : singles) starts.insert(starts.end(), {unit, unit + 1});
  for (const CharSet* set : sets) {
    const size_t old_size = starts.size();
    for (const CharRange r : set->ranges()) starts.insert(starts.end(), {r.first, r.last + 1});
    merge_from(old_size);
  }
  merge_from(0);
  if (starts.back() == kUnitLimit) starts.pop_back();

  struct Split {
    const CharSet* by = nullptr;
    uint32_t into = 0;
  };
  std::vector<Split> splits(1);
  std::vector<uint32_t>& groups = interval_symbols_;
  groups.assign(starts.size(), 0);
  const auto new_group = [&] {
    splits.emplace_back();
    return static_cast<uint32_t>(splits.size() - 1);
  };
  for (const CharSet* set : sets) {
    size_t i = 0;
    for (const CharRange range : set->ranges()) {
      if (starts[i] != range.first && starts[++i] != range.first) i = IntervalOf(range.first);
      for (; i < starts.size() && starts[i] <= range.last; ++i) {
        if (splits[groups[i]].by != set) {
          const uint32_t into = new_group();
          splits[groups[i]] = {set, into};
        }
        groups[i] = splits[groups[i]].into;
      }
    }
  }
  for (const Char unit : singles) groups[IntervalOf(unit)] = new_group();

  std::vector<Symbol> symbols(splits.size(), kDecode);
  for (size_t i = 0; i < starts.size(); ++i) {
    if (symbols[groups[i]] == kDecode) {
      symbols[groups[i]] = static_cast<Symbol>(infos_.size());
      infos_.push_back({.unit = starts[i]});
    }
    groups[i] = symbols[groups[i]];
  }
}

size_t Alphabet::IntervalOf(Char unit) const {
  return std::upper_bound(interval_starts_.begin(), interval_starts_.end(), unit) -
         interval_starts_.begin() - 1;
}

Alphabet::Pages Alphabet::MakePages() const {
  Pages pages;
  const auto end_of = [this](size_t interval) {
    return interval + 1 < interval_starts_.size() ? interval_starts_[interval + 1] : kUnitLimit;
  };
  size_t interval = 0;
  for (Char first = 0; first < kPagedUnits; first += kPageSize) {
    const size_t page = first / kPageSize;
    if (page > 0 && interval_starts_[interval] <= first - kPageSize &&
        end_of(interval) >= first + kPageSize) {
      pages.starts[page] = pages.starts[page - 1];
      continue;
    }
    pages.starts[page] = static_cast<uint32_t>(pages.symbols.size());
    for (Char unit = first; unit < first + kPageSize; ++unit) {
      if (unit == end_of(interval)) ++interval;
      pages.symbols.push_back(interval_symbols_[interval]);
    }
  }
  return pages;
}

std::vector<Symbol> Alphabet::WideSymbols() const {
  std::vector<Symbol> symbols(interval_symbols_.begin() + static_cast<ptrdiff_t>(IntervalOf(0x80)),
                              interval_symbols_.end());
  std::sort(symbols.begin(), symbols.end());
  symbols.erase(std::unique(symbols.begin(), symbols.end()), symbols.end());
  return symbols;
}

}  // namespace criba::detail
