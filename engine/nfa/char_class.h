// A set of characters, with what the matchers and the sieves need to know about its bytes.
#pragma once

#include <bitset>
#include <cstdint>

#include "engine/syntax/char_set.h"
#include "kernels/byte_set.h"

namespace criba::detail {

using kernels::ByteClass;
using kernels::ByteSet;

inline constexpr CharRange kWideScalars = {0x80, kMaxScalar};
inline constexpr CharRange kStrayBytes = {kStrayByte + 0x80, kStrayByte + 0xFF};
inline constexpr CharRange kRawBytes = {kRawByte + 0x80, kRawByte + 0xFF};

// The first byte of the UTF-8 of `c`.
uint8_t LeadByte(Char c);

// The bytes b for which `set` holds base + b, from 0x80 up.
ByteSet HighBytes(const CharSet& set, Char base);

class CharClass {
 public:
  // Refers to `set`.
  explicit CharClass(const CharSet& set);

  [[nodiscard]] bool Contains(Char c) const {
    if (c < small_.size()) return small_[c];
    return (c / 64 < full_blocks_.size() && full_blocks_[c / 64]) || set_->Contains(c);
  }
  [[nodiscard]] const CharSet& set() const { return *set_; }

  // The members that a byte is wherever it stands: ASCII and raw bytes.
  ByteClass narrow;
  // For a kernels::CharacterRun: the ASCII members, the first bytes of two or three that start only
  // members, and all further bytes. None, if there is no such first byte.
  ByteClass sure_bytes;
  // At least the bytes that members start with, and those that they consist of.
  ByteSet first;
  ByteSet bytes;
  // Of a member, in bytes.
  uint8_t min_size = 1;
  uint8_t max_size = 1;
  bool has_raw = false;
  // Whether some member has to be decoded; and whether all that can be decoded are members.
  bool has_wide = false;
  bool has_all_wide = false;

 private:
  [[nodiscard]] ByteSet SureLeads(const ByteSet& leads) const;

  const CharSet* set_;
  // The members that take one or two bytes; and for each 64 characters below U+10000, whether all
  // are members.
  std::bitset<0x800> small_;
  std::bitset<0x400> full_blocks_;
};

}  // namespace criba::detail
