#include "engine/sieve/sample.h"

#include <algorithm>
#include <cstdint>

namespace criba::detail {
namespace {

constexpr std::array<float, 256> kGuess = [] {
  std::array<float, 256> rates{};
  for (size_t byte = 0; byte < rates.size(); ++byte) {
    rates[byte] = byte < ' ' ? 0.0001F : byte < 0x80 ? 0.001F : byte < 0xC0 ? 0.002F : 0.0005F;
  }
  float rate = 0.075F;
  for (const char letter : std::string_view("etaoinsrlcdhupmfgbywvkxjqz")) {
    rates[letter] = rate;
    rates[letter - 'a' + 'A'] = rate / 12 + 0.0003F;
    rate *= 0.875F;
  }
  for (const char byte : std::string_view("3456789\n,:_-/()\"'=")) rates[byte] = 0.01F;
  for (const char byte : std::string_view("012.")) rates[byte] = 0.025F;
  // The first bytes of Latin, Greek, Cyrillic, Hebrew, Arabic, Indic and Han letters are common in
  // any text in which a pattern that has them is likely to be sought.
  for (const int lead : {0xC3, 0xCE, 0xCF, 0xD0, 0xD1, 0xD7, 0xD8, 0xD9, 0xE0, 0xE3, 0xE4, 0xE5}) {
    rates[lead] = 0.02F;
  }
  rates[' '] = 0.14F;
  return rates;
}();

constexpr std::array<float, 257> SumsBelow(const std::array<float, 256>& rates) {
  std::array<float, 257> sums{};
  for (size_t byte = 0; byte < rates.size(); ++byte) sums[byte + 1] = sums[byte] + rates[byte];
  return sums;
}

constexpr std::array<float, 257> kGuessBelow = SumsBelow(kGuess);

// Bytes are counted in this much of each slice.
constexpr size_t kCounted = 128;
constexpr float kWeightOfGuess = 0.03F;

}  // namespace

Sample::Sample(std::string_view text) : text_(text), rates_(kGuess), below_(kGuessBelow) {
  if (text.size() < kMinText) return;
  count_ = std::min(slices_.size(), text.size() / (2 * kSliceSize));
  std::array<uint32_t, 256> counts{};
  for (size_t i = 0; i < count_; ++i) {
    slices_[i] = text.substr(i * (text.size() / count_), kSliceSize);
    for (const char byte : slices_[i].substr(0, kCounted)) ++counts[static_cast<uint8_t>(byte)];
  }
  const float weight = (1 - kWeightOfGuess) / static_cast<float>(count_ * kCounted);
  for (size_t byte = 0; byte < rates_.size(); ++byte) {
    rates_[byte] = kWeightOfGuess * rates_[byte] + weight * static_cast<float>(counts[byte]);
  }
  below_ = SumsBelow(rates_);
}

float Sample::Rate(const kernels::ByteSet& set) const {
  float rate = 0;
  set.ForEachRange([&](size_t first, size_t end) { rate += below_[end] - below_[first]; });
  return std::min(rate, 1.0F);
}

}  // namespace criba::detail
