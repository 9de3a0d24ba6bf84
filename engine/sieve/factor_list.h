// Factors: short sequences of byte sets, one of which every match must contain.
//
// A literal is a factor, and so is a literal in either case, or [0-9]:[0-9]. Sieves find the places
// where one may stand; this list tells whether it does.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "kernels/byte_set.h"

namespace criba::detail {

using kernels::ByteSet;

class FactorList {
 public:
  static constexpr size_t kMaxLength = 255;

  // Each takes from 1 to kMaxLength bytes or sets. No set is empty.
  void Add(std::string_view literal);
  void Add(std::span<const ByteSet> sets);

  [[nodiscard]] size_t size() const { return entries_.size(); }
  [[nodiscard]] size_t length(size_t factor) const { return entries_[factor].length; }
  [[nodiscard]] ByteSet At(size_t factor, size_t offset) const;

  // The eight bytes from `offset` on, as the bits that all members of each set agree on (`mask`)
  // and what those bits are (`value`). Past the end of the factor, the mask is zero.
  struct Word {
    uint64_t value = 0;
    uint64_t mask = 0;
  };
  [[nodiscard]] Word WordAt(size_t factor, size_t offset) const;

  // Whether those words say all that there is to say of the factor.
  [[nodiscard]] bool IsAllMasks(size_t factor) const { return entries_[factor].checks == 0; }

  // Whether the factor stands in `text` at `at`, which may be any number.
  [[nodiscard]] bool Matches(size_t factor, std::string_view text, size_t at) const {
    const Entry entry = entries_[factor];
    if (at > text.size() || text.size() - at < entry.length) return false;
    const Word* word = &words_[entry.first_word];
    for (size_t i = 0; i < entry.length; i += 8, ++word) {
      if ((LoadBytes(text, at + i) & word->mask) != word->value) return false;
    }
    for (const Check& check : std::span(checks_).subspan(entry.first_check, entry.checks)) {
      if (!sets_[check.set].Contains(text[at + check.offset])) return false;
    }
    return true;
  }

  // The eight bytes from `at` on, the first one lowest, with zeros past the end of the text.
  static uint64_t LoadBytes(std::string_view text, size_t at) {
    uint64_t bytes = 0;
    if (text.size() - at >= 8) [[likely]] {
      std::memcpy(&bytes, text.data() + at, 8);
    } else {
      for (size_t i = text.size(); i-- > at;) bytes = bytes << 8 | static_cast<uint8_t>(text[i]);
    }
    return bytes;
  }

 private:
  struct Entry {
    uint32_t first_word = 0;
    uint32_t first_check = 0;
    uint8_t length = 0;
    uint8_t checks = 0;
  };

  // A set that its mask and value do not describe exactly.
  struct Check {
    uint32_t offset = 0;
    uint32_t set = 0;
  };

  Entry& AddEntry(size_t length);

  std::vector<Entry> entries_;
  std::vector<Word> words_;
  std::vector<Check> checks_;
  std::vector<ByteSet> sets_;
  std::map<ByteSet, uint32_t> set_numbers_;
};

}  // namespace criba::detail
