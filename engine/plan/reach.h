// How far before a factor a match that contains it can start.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "engine/nfa/shape.h"
#include "kernels/kernels.h"

namespace criba::detail {

// One of the parts that come before a factor: from `min` to `max` of `bytes`.
struct Stretch {
  ByteSet bytes;
  size_t min = 0;
  size_t max = 0;
  // At the start of a pattern, a repeat's optional copies decide only where a match starts.
  size_t max_to_test = max;
};

// The same for the shortest match that ends at the same place.
std::vector<Stretch> ToTest(std::span<const Stretch> stretches);

Stretch Total(std::span<const Stretch> stretches);

class Reach {
 public:
  // Each step costs a call at every hit, so the stretches beyond these are taken as one.
  static constexpr size_t kMaxSteps = 32;

  Reach() = default;
  // In the order of the text.
  explicit Reach(std::span<const Stretch> stretches);

  [[nodiscard]] const Stretch& total() const { return total_; }

  // No match whose factor stands at `at` or later starts between `floor` and the result. (If it is
  // later, the bytes from the start to `at` are still in the first few stretches.)
  [[nodiscard]] size_t Back(std::string_view text, size_t floor, size_t at) const {
    if (total_.min == total_.max) return at - std::min(at - floor, total_.max);
    for (const Step& step : steps_) {
      const size_t least = at - std::min(at - floor, step.max);
      at = step.fixed ? least : kernels::Active().skip_back(step.bytes, text, least, at);
      if (at == floor) break;
    }
    return at;
  }

  // No match that starts at `start` or earlier has its factor later than this.
  [[nodiscard]] size_t Forward(std::string_view text, size_t start) const;

 private:
  struct Step {
    ByteClass bytes;
    size_t max = 0;
    bool fixed = false;
  };

  Stretch total_;
  std::vector<Step> steps_;  // The nearest to the factor first.
};

}  // namespace criba::detail
