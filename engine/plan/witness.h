// A second test of a hit, far cheaper than a matcher: some bytes that the pattern needs further on
// must come within reach, and before any byte that it does not allow on the way there. For
// `\w+@[a-z]+\.org`, what follows the letters after the @ must look like `.org`.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "engine/plan/items.h"
#include "engine/sieve/sample.h"
#include "kernels/kernels.h"

namespace criba::detail {

// A kernels::Witness in the making.
struct WitnessPlan {
  struct Sign {
    ByteSet bytes;
    uint8_t offset = 0;
  };
  using Signs = std::array<Sign, kernels::Witness::kSigns>;

  [[nodiscard]] kernels::Witness Build() const;

  Signs signs;
  ByteSet passable;
  size_t distance = 0;
  size_t slack = 0;
  float pass_rate = 1;  // A guess at the share of hits that have it.
};

class WitnessFinder {
 public:
  WitnessFinder(const Patterns& patterns, std::span<const Item> items, const Sample& sample)
      : patterns_(patterns), items_(items), sample_(sample) {}

  // The best witness for a factor that starts with item number `first`, if there is a good one
  // beyond its first `known` bytes.
  std::optional<WitnessPlan> Find(size_t first, size_t known);

 private:
  // The rarest bytes that an item and those after it start with, and how often all stand together.
  struct Mark {
    WitnessPlan::Signs signs;
    float rate = 1;
  };

  const Mark& MarkOf(size_t item);
  [[nodiscard]] std::vector<ByteSet> FirstBytes(size_t item) const;

  const Patterns& patterns_;
  std::span<const Item> items_;
  const Sample& sample_;
  std::vector<std::optional<Mark>> marks_;
};

}  // namespace criba::detail
