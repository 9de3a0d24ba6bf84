// Assertions: conditions on the two characters around a position.
#pragma once

#include <cstdint>

namespace criba::detail {

enum class Look : uint8_t {
  kTextStart,      // \A
  kTextEnd,        // \z
  kLineStart,      // (?m)^
  kLineEnd,        // (?m)$
  kLineStartCrlf,  // (?mR)^
  kLineEndCrlf,    // (?mR)$
  // About ASCII's word characters:
  kAsciiWordBoundary,     // \b
  kAsciiNotWordBoundary,  // \B
  kAsciiWordStart,        // \b{start}, \<
  kAsciiWordEnd,          // \b{end}, \>
  kAsciiNoWordBefore,     // \b{start-half}
  kAsciiNoWordAfter,      // \b{end-half}
  // The same six, in the same order, about Unicode's:
  kWordBoundary,
  kNotWordBoundary,
  kWordStart,
  kWordEnd,
  kNoWordBefore,
  kNoWordAfter,
};

inline constexpr int kLookCount = 18;

// One bit for each Look.
using LookSet = uint32_t;

constexpr LookSet Bit(Look look) { return LookSet{1} << static_cast<int>(look); }

inline constexpr LookSet kLineLooks = 0x0F * Bit(Look::kLineStart);
inline constexpr LookSet kCrlfLooks = 0x03 * Bit(Look::kLineStartCrlf);
inline constexpr LookSet kAsciiWordLooks = 0x3F * Bit(Look::kAsciiWordBoundary);
inline constexpr LookSet kUnicodeWordLooks = 0x3F * Bit(Look::kWordBoundary);

// All that an assertion can know about one side of a position.
enum class Side : uint8_t {
  kEdge,  // The text starts or ends here.
  kLineFeed,
  kReturn,
  kAsciiWord,
  kWideWord,  // A word character beyond ASCII.
  kOther,
  kBroken,  // Invalid UTF-8, unless the options count it as a character; then it is kOther.
  kInside,  // Only after a position: the position splits a character.
};

inline constexpr int kSideCount = 8;

// The assertions that hold between `before` and `after`. As in Rust's regex, Unicode's \B and half
// boundaries do not hold on a side that is not valid UTF-8.
constexpr LookSet LooksBetween(Side before, Side after) {
  const auto when = [](bool holds, Look look) { return holds ? Bit(look) : 0; };
  const auto words = [&](bool left, bool right) {
    return when(left != right, Look::kAsciiWordBoundary) |
           when(left == right, Look::kAsciiNotWordBoundary) |
           when(!left && right, Look::kAsciiWordStart) | when(left && !right, Look::kAsciiWordEnd) |
           when(!left, Look::kAsciiNoWordBefore) | when(!right, Look::kAsciiNoWordAfter);
  };
  const auto is_word = [](Side s) { return s == Side::kAsciiWord || s == Side::kWideWord; };
  const bool starts = before == Side::kEdge || before == Side::kLineFeed;
  const bool ends = after == Side::kEdge || after == Side::kLineFeed;
  const bool splits_crlf = before == Side::kReturn && after == Side::kLineFeed;

  LookSet unicode = words(is_word(before), is_word(after)) << 6;
  if (before == Side::kBroken) unicode &= ~(Bit(Look::kNotWordBoundary) | Bit(Look::kNoWordBefore));
  if (after == Side::kBroken) unicode &= ~(Bit(Look::kNotWordBoundary) | Bit(Look::kNoWordAfter));
  if (after == Side::kInside) unicode = 0;

  return when(before == Side::kEdge, Look::kTextStart) |
         when(after == Side::kEdge, Look::kTextEnd) | when(starts, Look::kLineStart) |
         when(ends, Look::kLineEnd) |
         when((starts || before == Side::kReturn) && !splits_crlf, Look::kLineStartCrlf) |
         when((ends || after == Side::kReturn) && !splits_crlf, Look::kLineEndCrlf) |
         words(before == Side::kAsciiWord, after == Side::kAsciiWord) | unicode;
}

}  // namespace criba::detail
