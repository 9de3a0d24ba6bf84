// How an automaton reads a text: what one step consumes, and what assertions see around it.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "engine/syntax/look.h"
#include "engine/syntax/unicode.h"
#include "engine/syntax/utf8.h"

namespace criba::detail {

enum class Encoding : uint8_t {
  // A unit is a byte: ASCII, or kRawByte + b.
  kBytes,
  // A unit is a whole character, so that \w{50} has 50 states and \b needs no look further than one
  // unit.
  kUtf8,
  // For patterns with both raw bytes and Unicode classes. A unit is a byte, with a value that tells
  // its role: the first byte of a character has that character's value, and each further one is
  // kInsideByte + b, or kInsideWordByte + b in a word character.
  kMixed,
};

inline constexpr Char kInsideByte = 0x110200;
inline constexpr Char kInsideWordByte = 0x110300;
inline constexpr Char kUnitLimit = 0x110400;

// Holds unless a position splits a character. No pattern spells it.
inline constexpr LookSet kCharBoundaryLook = LookSet{1} << kLookCount;

inline constexpr auto kAsciiSides = [] {
  std::array<Side, 0x80> sides{};
  for (size_t c = 0; c < sides.size(); ++c) {
    const bool word =
        (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_';
    sides[c] = word ? Side::kAsciiWord : Side::kOther;
  }
  sides['\n'] = Side::kLineFeed;
  sides['\r'] = Side::kReturn;
  return sides;
}();

inline constexpr auto kLooksBySides = [] {
  std::array<std::array<LookSet, kSideCount>, kSideCount> looks{};
  for (int before = 0; before < kSideCount; ++before) {
    for (int after = 0; after < kSideCount; ++after) {
      looks[before][after] = LooksBetween(static_cast<Side>(before), static_cast<Side>(after)) |
                             (static_cast<Side>(after) == Side::kInside ? 0 : kCharBoundaryLook);
    }
  }
  return looks;
}();

inline LookSet LooksOf(Side before, Side after) {
  return kLooksBySides[static_cast<size_t>(before)][static_cast<size_t>(after)];
}

struct Units {
  // The unit that starts at `at`, and the one that ends there.
  [[nodiscard]] Decoded At(std::string_view text, size_t at) const {
    const uint8_t byte = ByteAt(text, at);
    if (encoding == Encoding::kUtf8 || byte < 0x80) return DecodeAt(text, at);
    if (encoding == Encoding::kBytes) return {kRawByte + byte, 1};
    const size_t start = CharStart(text, at);
    const Char whole = DecodeAt(text, start).value;
    if (start == at) return {whole, 1};
    return {(IsWordChar(whole) ? kInsideWordByte : kInsideByte) + byte, 1};
  }
  [[nodiscard]] Decoded Before(std::string_view text, size_t at) const {
    return encoding == Encoding::kUtf8 ? DecodeBefore(text, at) : At(text, at - 1);
  }

  // What a unit is to the position that it comes before, and to the one that it comes after.
  [[nodiscard]] Side AsBefore(Char unit) const {
    if (unit < 0x80) return kAsciiSides[unit];
    if (unit <= kMaxScalar) return IsWordChar(unit) ? Side::kWideWord : Side::kOther;
    if (unit < kRawByte) return stray_is_char ? Side::kOther : Side::kBroken;
    return unit >= kInsideWordByte ? Side::kWideWord : Side::kOther;
  }
  [[nodiscard]] Side AsAfter(Char unit) const {
    return unit >= kInsideByte ? Side::kInside : AsBefore(unit);
  }

  // The assertions that hold at `at`.
  [[nodiscard]] LookSet LooksAt(std::string_view text, size_t at) const {
    Side before = Side::kEdge;
    Side after = Side::kEdge;
    if (at > 0) {
      const uint8_t byte = ByteAt(text, at - 1);
      before = byte < 0x80 ? kAsciiSides[byte] : AsBefore(Before(text, at).value);
    }
    if (at < text.size()) {
      const uint8_t byte = ByteAt(text, at);
      after = byte < 0x80 ? kAsciiSides[byte] : AsAfter(At(text, at).value);
    }
    return LooksOf(before, after);
  }

  Encoding encoding = Encoding::kBytes;
  bool stray_is_char = false;
};

}  // namespace criba::detail
