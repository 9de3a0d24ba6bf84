// What a text is like, as far as a few slices of it tell. Sieves are tuned on this, because fixed
// guesses at which bytes are rare fail on logs and on other scripts.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

#include "kernels/byte_set.h"

namespace criba::detail {

class Sample {
 public:
  // A shorter text says too little, and is searched in less time than sampling takes.
  static constexpr size_t kMinText = 16 << 10;

  // Refers to `text`. If that is too short, the sample is a guess at prose, code and logs.
  explicit Sample(std::string_view text);

  // The share of bytes that are `byte`, or in `set`. No byte's is zero.
  [[nodiscard]] float Rate(uint8_t byte) const { return rates_[byte]; }
  [[nodiscard]] float Rate(const kernels::ByteSet& set) const;

  // The numbers of the rarest of up to eight `sets`, in order. If there are too few, the first
  // repeats.
  template <size_t kCount>
  [[nodiscard]] std::array<uint8_t, kCount> Rarest(std::span<const kernels::ByteSet> sets) const {
    std::array<float, 8> rates{};
    for (size_t i = 0; i < sets.size(); ++i) rates[i] = Rate(sets[i]);
    std::array<uint8_t, kCount> numbers{};
    for (uint8_t& number : numbers) {
      const auto rarest = std::min_element(rates.begin(), rates.begin() + sets.size());
      number = static_cast<uint8_t>(rarest - rates.begin());
      *rarest = 2;
    }
    return numbers;
  }

  // None, for a guess.
  [[nodiscard]] std::span<const std::string_view> slices() const {
    return {slices_.data(), count_};
  }
  // Enough of those to count something in, which takes few if it is `dense`.
  [[nodiscard]] std::span<const std::string_view> SlicesToCount(bool dense) const {
    return slices().first(dense ? std::min<size_t>(8, count_) : count_);
  }
  [[nodiscard]] size_t size() const { return count_ * kSliceSize; }

  // Calls `visit` on the eight bytes at each of words() positions, the first byte lowest. These
  // come from more of the text than the slices do, as sets of rules are worth more tuning.
  template <class Visit>
  void ForEachWord(const Visit& visit) const {
    const size_t count = words() / kSliceSize;
    for (size_t i = 0; i < count; ++i) {
      const char* slice = text_.data() + i * (text_.size() / count);
      for (size_t at = 0; at < kSliceSize; ++at) {
        uint64_t bytes = 0;
        std::memcpy(&bytes, slice + at, sizeof bytes);
        visit(bytes);
      }
    }
  }
  [[nodiscard]] size_t words() const {
    return count_ == 0 ? 0 : std::min<size_t>(256, text_.size() / (2 * kSliceSize)) * kSliceSize;
  }

 private:
  static constexpr size_t kSliceSize = 512;

  std::string_view text_;
  std::array<float, 256> rates_;
  std::array<float, 257> below_;  // The sum of the rates of the bytes below each.
  std::array<std::string_view, 64> slices_;
  size_t count_ = 0;
};

}  // namespace criba::detail
