// What can be said of all the matches of an expression, in bytes, without running it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/nfa/patterns.h"

namespace criba::detail {

inline constexpr size_t kNoLimit = SIZE_MAX;

inline size_t SaturatingAdd(size_t a, size_t b) { return a > kNoLimit - b ? kNoLimit : a + b; }

// The default is the shape of the empty string.
struct Shape {
  // Followed by `next`; or else `other`; and repeated.
  void Append(const Shape& next);
  void Merge(const Shape& other);
  [[nodiscard]] Shape Repeated(Repeat repeat) const;

  size_t min = 0;
  size_t max = 0;
  ByteSet first;  // At least the bytes that a match can start with,
  ByteSet last;   // those that it can end with,
  ByteSet bytes;  // and those that it can hold.
  LookSet looks = 0;
  size_t positions = 0;  // Characters, classes, assertions and groups, with repeats unrolled.
  bool has_raw = false;
  bool has_wide = false;
  bool has_graph = false;
  bool has_empty_loop = false;  // An unbounded repeat of something that can be empty.
  bool starts_text = false;     // Every match starts with \A.
  bool ends_text = false;       // Every match ends with \z.
};

Shape ShapeOf(const Patterns& patterns, NodeId node);

// Whether the next byte decides every choice in `node`, and each repeat is greedy. Then a match has
// one parse, and the first choice is also the longest.
bool IsDeterministic(const Patterns& patterns, NodeId node);

}  // namespace criba::detail
