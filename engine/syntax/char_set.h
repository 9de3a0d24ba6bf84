// Sets of characters, as sorted ranges.
//
// A character is a Unicode scalar value, or one of two kinds of byte from 0x80 up, which are
// numbered past the end of Unicode so that one type serves patterns on text and on bytes.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

namespace criba::detail {

using Char = uint32_t;

inline constexpr Char kMaxScalar = 0x10FFFF;
// kStrayByte + b is the byte b where it is not part of a valid UTF-8 character.
inline constexpr Char kStrayByte = 0x110000;
// kRawByte + b is the byte b wherever it stands: what \xFF means without Unicode.
inline constexpr Char kRawByte = 0x110100;

// The character that a byte is without Unicode.
constexpr Char CharOfByte(uint8_t byte) { return byte < 0x80 ? byte : kRawByte + byte; }

// The characters from `first` to `last`, both included.
struct CharRange {
  Char first = 0;
  Char last = 0;

  friend bool operator==(const CharRange&, const CharRange&) = default;
};

// Its ranges are always in order, and neither overlap nor touch.
class CharSet {
 public:
  CharSet() = default;
  // The ranges may come in any order, and overlap.
  explicit CharSet(std::vector<CharRange> ranges);
  CharSet(std::initializer_list<CharRange> ranges) : CharSet(std::vector(ranges)) {}

  [[nodiscard]] std::span<const CharRange> ranges() const { return ranges_; }
  [[nodiscard]] bool empty() const { return ranges_.empty(); }
  [[nodiscard]] bool Contains(Char c) const;
  [[nodiscard]] bool Intersects(CharRange range) const;

  friend CharSet operator|(const CharSet& a, const CharSet& b);
  friend CharSet operator&(const CharSet& a, const CharSet& b);
  friend CharSet operator-(const CharSet& a, const CharSet& b);
  friend bool operator==(const CharSet&, const CharSet&) = default;

 private:
  std::vector<CharRange> ranges_;
};

}  // namespace criba::detail
