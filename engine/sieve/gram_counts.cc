#include "engine/sieve/gram_counts.h"

#include <algorithm>
#include <array>

namespace criba::detail {
namespace {

constexpr std::array<size_t, 2> kLengths = {4, 7};
constexpr int kIndexBits = 19;

// For the first `length` of `bytes`, in either case.
size_t IndexOf(uint64_t bytes, size_t length) {
  const uint64_t gram = bytes & 0xDFDFDFDFDFDFDFDF >> (64 - 8 * length);
  return (gram << 3 | length) * 0x9E3779B97F4A7C15 >> (64 - kIndexBits);
}

}  // namespace

GramCounts::GramCounts(const Sample& sample) : total_(sample.words()) {
  if (total_ > 0) counts_.resize(size_t{1} << kIndexBits);
  sample.ForEachWord([&](uint64_t bytes) {
    for (const size_t length : kLengths) {
      uint16_t& count = counts_[IndexOf(bytes, length)];
      count += count < UINT16_MAX ? 1 : 0;
    }
  });
}

std::optional<float> GramCounts::Rate(std::span<const kernels::ByteSet> factor) const {
  size_t least = SIZE_MAX;
  uint64_t bytes = 0;  // The last `plain` of them, the latest highest.
  size_t plain = 0;
  for (const kernels::ByteSet& set : total_ > 0 ? factor : factor.first(0)) {
    const bool one_letter = (set.min() | 0x20) == (set.max() | 0x20) && set.size() <= 2;
    plain = one_letter ? plain + 1 : 0;
    bytes = bytes >> 8 | uint64_t{set.min()} << 56;
    for (const size_t length : kLengths) {
      if (plain >= length) {
        least = std::min<size_t>(least, counts_[IndexOf(bytes >> (64 - 8 * length), length)]);
      }
    }
  }
  if (least == SIZE_MAX) return std::nullopt;
  // What the sample lacks may still be in the text.
  return (static_cast<float>(least) + 0.1F) / static_cast<float>(total_);
}

}  // namespace criba::detail
