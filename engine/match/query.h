// What every matcher is asked, and what it answers.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

namespace criba::detail {

// A cost, in picoseconds as measured with AVX2 on a Zen 3. Only the ratios of costs matter.
using Picos = int64_t;

// To a lazy DFA that has its states: reading a byte, and starting on a text.
inline constexpr Picos kDfaByteCost = 2000;
inline constexpr Picos kDfaCallCost = 40'000;

// The leftmost match that starts at `from` or later and ends by `end`. Both are unit boundaries.
struct Query {
  std::string_view text;
  size_t from = 0;
  // The matcher may stop once no match can start by here. It may also go on to a later one.
  size_t last_start = 0;
  size_t end = 0;
  bool anchored = false;  // The match must start at `from`.
  bool to_end = false;    // The match must end at `end`.
};

// Matchers fill this in place: copying it at each level would take longer than a short search.
struct Outcome {
  // Returns true, for the caller to return.
  bool Found(size_t match_start, size_t match_end, uint32_t match_label) {
    start = match_start;
    end = match_end;
    label = match_label;
    return true;
  }
  // Returns false.
  bool NoneBefore(size_t position) {
    start = position;
    return false;
  }

  size_t start = 0;  // No match starts earlier, whether or not one was found.
  size_t end = 0;
  size_t examined = 0;  // How far the text was read.
  uint32_t label = 0;
};

// The answer of a matcher that may give up.
enum class Verdict : uint8_t { kNone, kFound, kGaveUp };

// Where a matcher puts the groups of a match, from group 0 on. Empty if they are not wanted.
using GroupSpans = std::span<Span>;

// For one group or more.
inline void Unset(GroupSpans groups) {
  static_assert(Span::kUnset == ~size_t{0});
  std::memset(static_cast<void*>(groups.data()), 0xFF, groups.size_bytes());
}

inline void SetSlot(GroupSpans groups, size_t slot, size_t position) {
  static_assert(sizeof(Span) == 2 * sizeof position);
  std::memcpy(reinterpret_cast<char*>(groups.data()) + slot * sizeof position, &position,
              sizeof position);
}

}  // namespace criba::detail
