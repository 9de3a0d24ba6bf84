// A second test of a hit, far cheaper than a matcher: some byte that the pattern needs further on
// must come before any byte that it does not allow on the way there. For `\w+@[a-z.]+\.org`, the
// first byte after the @ that is not a letter must be a dot.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include "engine/plan/items.h"
#include "engine/sieve/sample.h"
#include "kernels/kernels.h"

namespace criba::detail {

struct WitnessPlan {
  size_t offset = 0;  // From the start of the factor to the first place where it could stand.
  ByteSet passable;
  ByteSet wanted;
  float pass_rate = 1;  // A guess at the share of hits that have it.
};

// The best witness for a factor that starts with `items`, if there is a good one beyond its first
// `known` bytes.
std::optional<WitnessPlan> FindWitness(std::span<const Item> items, size_t known,
                                       const Sample& sample);

class Witness {
 public:
  explicit Witness(const WitnessPlan& plan)
      : offset_(plan.offset), wanted_(plan.wanted), passable_(plan.passable) {}

  // False only if no match in `text` has its factor at `at`.
  [[nodiscard]] bool Allows(std::string_view text, size_t at) const {
    if (text.size() - at <= offset_) return false;
    const std::string_view near = text.substr(0, at + offset_ + kMaxDistance);
    const size_t stop = kernels::Active().skip(passable_, near, at + offset_);
    return stop < near.size() ? wanted_.Contains(near[stop]) : near.size() < text.size();
  }

 private:
  static constexpr size_t kMaxDistance = 64;

  size_t offset_;
  ByteSet wanted_;
  ByteClass passable_;
};

}  // namespace criba::detail
