// What every matcher is asked, and what it answers.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace criba::detail {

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

struct Outcome {
  enum class Kind : uint8_t { kNone, kFound, kGaveUp };

  [[nodiscard]] bool found() const { return kind == Kind::kFound; }

  Kind kind = Kind::kNone;
  uint32_t label = 0;
  size_t start = 0;  // No match starts earlier, whether or not one was found.
  size_t end = 0;
  size_t examined = 0;  // How far the text was read.
};

// Where a matcher puts the groups of a match, from group 0 on. Empty if they are not wanted.
using GroupSpans = std::span<Span>;

inline void SetSlot(GroupSpans groups, size_t slot, size_t position) {
  Span& group = groups[slot / 2];
  (slot % 2 == 0 ? group.start : group.end) = position;
}

}  // namespace criba::detail
