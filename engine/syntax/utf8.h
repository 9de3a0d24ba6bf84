// UTF-8, as the standard has it: no overlong forms, no surrogates, nothing past U+10FFFF.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/syntax/char_set.h"

namespace criba::detail {

// A character and the bytes that it takes. A byte that is not part of a valid character counts as
// the one-byte character kStrayByte + byte.
struct Decoded {
  Char value = 0;
  uint32_t size = 0;
};

inline uint8_t ByteAt(std::string_view text, size_t at) { return static_cast<uint8_t>(text[at]); }

inline bool IsContinuation(uint8_t byte) { return (byte & 0xC0) == 0x80; }

inline uint32_t Utf8Size(Char c) { return c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4; }

// The character that starts at `at`, which is before the end of the text.
[[gnu::always_inline]] inline Decoded DecodeAt(std::string_view text, size_t at) {
  const uint8_t lead = ByteAt(text, at);
  if (lead < 0x80) return {lead, 1};
  const size_t left = text.size() - at;
  const auto follows = [&](size_t i) { return i < left && IsContinuation(ByteAt(text, at + i)); };
  const auto bits = [&](size_t i) { return Char{ByteAt(text, at + i)} & 0x3F; };
  if (lead < 0xE0) {
    if (lead >= 0xC2 && follows(1)) return {(lead & 0x1FU) << 6 | bits(1), 2};
  } else if (lead < 0xF0) {
    if (follows(1) && follows(2)) {
      const Char c = (lead & 0x0FU) << 12 | bits(1) << 6 | bits(2);
      if (c >= 0x800 && (c < 0xD800 || c > 0xDFFF)) return {c, 3};
    }
  } else if (follows(1) && follows(2) && follows(3)) {
    const Char c = (lead & 0x0FU) << 18 | bits(1) << 12 | bits(2) << 6 | bits(3);
    if (c >= 0x10000 && c <= kMaxScalar) return {c, 4};
  }
  return {kStrayByte + lead, 1};
}

// Where the character that holds the byte at `at` starts; `at` itself at the end of the text.
[[gnu::noinline]] inline size_t CharStart(std::string_view text, size_t at) {
  if (at >= text.size() || !IsContinuation(ByteAt(text, at))) return at;
  for (size_t back = 1; back <= 3 && back <= at; ++back) {
    if (!IsContinuation(ByteAt(text, at - back))) {
      return DecodeAt(text, at - back).size > back ? at - back : at;
    }
  }
  return at;
}

inline bool IsCharBoundary(std::string_view text, size_t at) {
  return at >= text.size() || !IsContinuation(ByteAt(text, at)) || CharStart(text, at) == at;
}

// The first character boundary from `at` on.
inline size_t NextCharBoundary(std::string_view text, size_t at) {
  const size_t start = CharStart(text, at);
  return start == at ? at : start + DecodeAt(text, start).size;
}

// The character that holds the byte before `at`, which is not 0.
inline Decoded DecodeBefore(std::string_view text, size_t at) {
  return DecodeAt(text, CharStart(text, at - 1));
}

inline void AppendUtf8(Char c, std::string& out) {
  const uint32_t size = Utf8Size(c);
  out += static_cast<char>(size == 1 ? c : 0xFF00U >> size | c >> (6 * (size - 1)));
  for (uint32_t i = size - 1; i-- > 0;) out += static_cast<char>(0x80 | (c >> (6 * i) & 0x3F));
}

// A character or a stray byte by number, as the default syntax spells it: \x1B, \x{2028} or \xFF.
inline std::string HexEscape(Char c) {
  std::string digits;
  for (Char rest = c < kStrayByte ? c : c & 0xFF; rest != 0 || digits.size() < 2; rest >>= 4) {
    digits.insert(digits.begin(), "0123456789ABCDEF"[rest & 0xF]);
  }
  return c < 0x80 || c >= kStrayByte ? "\\x" + digits : "\\x{" + digits + "}";
}

}  // namespace criba::detail
