#include "engine/automata/alphabet.h"

#include <algorithm>

#include "engine/automata/sorted.h"

namespace criba::detail::automata {
namespace {

// The sets cut the letters into intervals that none of them splits.
class Intervals {
 public:
  explicit Intervals(std::span<const CharSet> sets) {
    for (const CharSet& set : sets) {
      for (const CharRange range : set.ranges()) {
        cuts_.push_back(range.first);
        cuts_.push_back(range.last + 1);
      }
    }
    SortUnique(cuts_);
  }

  [[nodiscard]] size_t size() const { return cuts_.empty() ? 0 : cuts_.size() - 1; }
  CharRange operator[](size_t i) const { return {cuts_[i], cuts_[i + 1] - 1}; }

  template <class Visit>
  void ForEachIn(const CharSet& set, Visit visit) const {
    for (const CharRange range : set.ranges()) {
      for (size_t i = IndexIn(cuts_, range.first); cuts_[i] <= range.last; ++i) visit(i);
    }
  }

 private:
  std::vector<Char> cuts_;
};

// Gives two intervals the same group if the same sets hold them; group 0 is in no set.
std::vector<size_t> GroupIntervals(const Intervals& intervals, std::span<const CharSet> sets) {
  std::vector<size_t> group_of(intervals.size(), 0);
  std::vector<size_t> latest_part = {0};  // Of each group, the one that was last split from it.
  for (const CharSet& set : sets) {
    const size_t first_new = latest_part.size();
    intervals.ForEachIn(set, [&](size_t i) {
      if (latest_part[group_of[i]] < first_new) {
        latest_part[group_of[i]] = latest_part.size();
        latest_part.push_back(0);
      }
      group_of[i] = latest_part[group_of[i]];
    });
  }
  return group_of;
}

}  // namespace

CharSet Scalars() { return {{0, 0xD7FF}, {0xE000, kMaxScalar}}; }

size_t SizeOf(const CharSet& set) {
  size_t size = 0;
  for (const CharRange range : set.ranges()) size += range.last - range.first + 1;
  return size;
}

Partition Alphabet::Of(std::span<const Label> labels) {
  Partition result;
  Alphabet& alphabet = result.alphabet;
  for (const Label& label : labels) {
    if (!label.name.empty()) alphabet.names_.push_back(label.name);
  }
  SortUnique(alphabet.names_);
  std::vector<CharSet> sets;
  sets.reserve(labels.size());
  for (const Label& label : labels) {
    const std::optional<Char> name = alphabet.FindName(label.name);
    sets.push_back(name ? CharSet{{*name, *name}} : label.chars);
  }

  const Intervals intervals(sets);
  const std::vector<size_t> group_of = GroupIntervals(intervals, sets);
  const size_t groups = group_of.empty() ? 0 : *std::ranges::max_element(group_of) + 1;
  std::vector<Symbol> symbol_of(groups, kEpsilon);
  std::vector<std::vector<CharRange>> ranges_of;
  for (size_t i = 0; i < intervals.size(); ++i) {
    if (group_of[i] == 0) continue;
    Symbol& symbol = symbol_of[group_of[i]];
    if (symbol == kEpsilon) {
      symbol = static_cast<Symbol>(ranges_of.size());
      ranges_of.emplace_back();
    }
    ranges_of[symbol].push_back(intervals[i]);
    alphabet.ranges_.emplace_back(intervals[i], symbol);
  }
  for (std::vector<CharRange>& ranges : ranges_of) {
    alphabet.symbols_.emplace_back(std::move(ranges));
  }

  for (const CharSet& set : sets) {
    std::vector<Symbol>& symbols = result.symbols_of.emplace_back();
    // Symbols are first met in their order, so one that is not past the last is a repeat.
    intervals.ForEachIn(set, [&](size_t i) {
      const Symbol symbol = symbol_of[group_of[i]];
      if (symbols.empty() || symbol > symbols.back()) symbols.push_back(symbol);
    });
    if (symbols.empty()) symbols.push_back(kEpsilon);
  }
  return result;
}

std::vector<Label> Alphabet::Labels() const {
  std::vector<Label> labels;
  for (Symbol symbol = 0; symbol < size(); ++symbol) {
    labels.push_back(named(symbol) ? Label{.name = name(first(symbol))}
                                   : Label{.chars = letters(symbol)});
  }
  return labels;
}

CharSet Alphabet::Join(std::span<const Symbol> symbols) const {
  std::vector<CharRange> ranges;
  for (const Symbol symbol : symbols) {
    ranges.insert(ranges.end(), letters(symbol).ranges().begin(), letters(symbol).ranges().end());
  }
  return CharSet(std::move(ranges));
}

std::optional<Symbol> Alphabet::Find(Char letter) const {
  const auto found = std::ranges::partition_point(
      ranges_, [letter](const auto& entry) { return entry.first.last < letter; });
  if (found == ranges_.end() || found->first.first > letter) return std::nullopt;
  return found->second;
}

std::optional<Char> Alphabet::FindName(std::string_view name) const {
  const size_t index = IndexIn(names_, name);
  if (index == names_.size() || names_[index] != name) return std::nullopt;
  return kFirstName + static_cast<Char>(index);
}

Char Alphabet::Example(Symbol symbol) const {
  constexpr CharRange kLiked[] = {{'a', 'z'}, {'0', '9'}, {'A', 'Z'}, {'!', '~'}, {' ', ' '}};
  for (const CharRange liked : kLiked) {
    for (const CharRange range : letters(symbol).ranges()) {
      if (range.first > liked.last) break;
      if (range.last >= liked.first) return std::max(range.first, liked.first);
    }
  }
  return first(symbol);
}

}  // namespace criba::detail::automata
