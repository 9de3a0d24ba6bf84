#include "engine/sieve/factor_list.h"

#include <bit>

namespace criba::detail {

static_assert(std::endian::native == std::endian::little);

FactorList::Entry& FactorList::AddEntry(size_t length) {
  return entries_.emplace_back(Entry{.first_word = static_cast<uint32_t>(words_.size()),
                                     .first_check = static_cast<uint32_t>(checks_.size()),
                                     .length = static_cast<uint8_t>(length)});
}

void FactorList::Add(std::string_view literal) {
  AddEntry(literal.size());
  for (size_t i = 0; i < literal.size(); i += 8) {
    const size_t left = literal.size() - i;
    words_.push_back({LoadBytes(literal, i), ~uint64_t{0} >> (left < 8 ? 64 - 8 * left : 0)});
  }
}

void FactorList::Add(std::span<const ByteSet> sets) {
  Entry& entry = AddEntry(sets.size());
  for (uint32_t offset = 0; offset < sets.size(); ++offset) {
    if (offset % 8 == 0) words_.emplace_back();
    const uint8_t some = sets[offset].min();
    unsigned differing = 0;
    unsigned count = 0;
    sets[offset].ForEach([&](uint8_t byte) {
      differing |= byte ^ some;
      ++count;
    });
    const uint64_t mask = ~differing & 0xFF;
    words_.back().mask |= mask << (offset % 8 * 8);
    words_.back().value |= (some & mask) << (offset % 8 * 8);
    if (count == 1 || count == 1U << std::popcount(differing)) continue;
    const auto [known, is_new] = set_numbers_.try_emplace(sets[offset], sets_.size());
    if (is_new) sets_.push_back(sets[offset]);
    checks_.push_back({offset, known->second});
    ++entry.checks;
  }
}

FactorList::Word FactorList::WordAt(size_t factor, size_t offset) const {
  const Word* words = &words_[entries_[factor].first_word + offset / 8];
  const size_t shift = offset % 8 * 8;
  Word word = {words->value >> shift, words->mask >> shift};
  if (shift != 0 && (offset | 7) + 1 < length(factor)) {
    word.value |= words[1].value << (64 - shift);
    word.mask |= words[1].mask << (64 - shift);
  }
  return word;
}

ByteSet FactorList::At(size_t factor, size_t offset) const {
  const Entry entry = entries_[factor];
  for (const Check& check : std::span(checks_).subspan(entry.first_check, entry.checks)) {
    if (check.offset == offset) return sets_[check.set];
  }
  const Word word = WordAt(factor, offset);
  const unsigned free = ~word.mask & 0xFF;
  ByteSet set;
  for (unsigned bits = free;; bits = (bits - 1) & free) {
    set.Add(static_cast<uint8_t>(word.value | bits));
    if (bits == 0) return set;
  }
}

}  // namespace criba::detail
