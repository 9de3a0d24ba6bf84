// The limits on patterns. The parser refuses what is past one, by name and without building it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace criba::detail {

// Groups, repeats, classes and class operators inside one another, as many as Rust's regex takes.
// The tree is at most four nodes deep for each, which is what lets walks over it recurse.
inline constexpr uint32_t kMaxNesting = 250;

// The n of {n}, and the capturing groups of one pattern; the same as in PCRE2.
inline constexpr uint32_t kMaxRepeatCount = 65'535;
inline constexpr uint32_t kMaxGroups = 65'535;

// How much larger than its text a pattern, and a whole set, may be when compiled. The unit is an
// NFA position: a byte of literal text, a class, an assertion or an operator. Counted repeats add
// positions, as they are unrolled. To a set, each range of each distinct class adds one too.
inline constexpr uint64_t kMaxPatternGrowth = uint64_t{1} << 20;
inline constexpr uint64_t kMaxSetGrowth = uint64_t{1} << 25;

// The text of all patterns of a set, with one more byte for each. A byte makes at most seven nodes,
// so node numbers and offsets fit in 31 bits.
inline constexpr size_t kMaxSetBytes = size_t{256} << 20;

// Throws a Refusal whose message has `limit` between `what` and `advice`.
[[noreturn]] void RefusePastLimit(size_t offset, std::string_view what, uint64_t limit,
                                  std::string_view advice);

// Refuses, at `offset`, a `depth` that is past kMaxNesting.
void CheckNesting(uint32_t depth, size_t offset);

// The number that `digits` spell, or one that is past kMaxRepeatCount.
uint32_t RepeatCount(std::string_view digits);

}  // namespace criba::detail
