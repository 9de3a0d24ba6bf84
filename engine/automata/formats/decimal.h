// Decimal numbers to and from text, eight digits at a time in one word.
#pragma once

#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>

namespace criba::detail::automata {

static_assert(std::endian::native == std::endian::little);

inline constexpr uint64_t kEachByte = 0x0101010101010101;

// Reads one to eight digits and moves past them, or fails. It looks at eight bytes in any case.
inline bool ReadDecimal(const char*& at, uint32_t& value) {
  uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  word ^= '0' * kEachByte;
  const uint64_t others = (word | (word + 0x76 * kEachByte)) & 0x80 * kEachByte;
  const int digits = std::countr_zero(others) / 8;
  if (digits == 0) return false;
  word <<= 64 - 8 * digits;
  word = (word * (10 << 8 | 1)) >> 8 & 0x00FF00FF00FF00FF;
  word = (word * (100 << 16 | 1)) >> 16 & 0x0000FFFF0000FFFF;
  value = static_cast<uint32_t>((word * (uint64_t{10000} << 32 | 1)) >> 32);
  at += digits;
  return true;
}

inline constexpr size_t kLongestDecimal = 10;

// Returns the end of the digits. There is room for kLongestDecimal bytes at `out`.
inline char* WriteDecimal(char* out, uint32_t value) {
  if (value >= 100'000'000) return std::to_chars(out, out + kLongestDecimal, value).ptr;
  const uint64_t fours = value / 10000 | uint64_t{value % 10000} << 32;
  const uint64_t hundreds = (fours * 10486) >> 20 & 0x0000007F0000007F;
  const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
  const uint64_t tens = (twos * 103) >> 10 & 0x000F000F000F000F;
  const uint64_t digits = tens | (twos - 10 * tens) << 8;
  const int zeros = std::countr_zero(digits | uint64_t{1} << 56) / 8;
  const uint64_t text = (digits + '0' * kEachByte) >> (8 * zeros);
  std::memcpy(out, &text, sizeof text);
  return out + 8 - zeros;
}

}  // namespace criba::detail::automata
