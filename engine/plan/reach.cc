#include "engine/plan/reach.h"

#include <algorithm>

namespace criba::detail {

Stretch Total(std::span<const Stretch> stretches) {
  Stretch total;
  for (const Stretch& stretch : stretches) {
    total = {total.bytes | stretch.bytes, SaturatingAdd(total.min, stretch.min),
             SaturatingAdd(total.max, stretch.max)};
  }
  return total;
}

std::vector<Stretch> ToTest(std::span<const Stretch> stretches) {
  std::vector<Stretch> least;
  for (const Stretch& stretch : stretches) {
    if (stretch.max_to_test > 0) least.push_back({stretch.bytes, stretch.min, stretch.max_to_test});
  }
  return least;
}

Reach::Reach(std::span<const Stretch> stretches) : total_(Total(stretches)) {
  if (total_.min == total_.max) return;
  while (!stretches.empty()) {
    size_t count = steps_.size() + 1 == kMaxSteps ? stretches.size() : 1;
    const auto is_fixed = [&](size_t back) {
      const Stretch& stretch = stretches[stretches.size() - 1 - back];
      return stretch.min == stretch.max;
    };
    while (is_fixed(0) && count < stretches.size() && is_fixed(count)) ++count;
    const Stretch step = Total(stretches.last(count));
    const bool fixed = step.min == step.max;
    steps_.push_back({fixed ? ByteClass() : ByteClass(step.bytes), step.max, fixed});
    stretches = stretches.first(stretches.size() - count);
  }
}

size_t Reach::Forward(std::string_view text, size_t start) const {
  if (start >= text.size()) return text.size();
  const size_t limit = start + std::min(total_.max, text.size() - start);
  if (total_.max != kNoLimit) return limit;
  return kernels::Active().skip(ByteClass(total_.bytes), text, start);
}

}  // namespace criba::detail
