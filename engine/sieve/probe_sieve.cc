#include "engine/sieve/probe_sieve.h"

#include <algorithm>
#include <limits>

namespace criba::detail {
namespace {

// Where the rarest `width` bytes in a row of a factor start.
uint8_t RarestShift(const FactorList& list, size_t factor, size_t width, const Sample& sample) {
  std::array<float, FactorList::kMaxLength> rates{};
  size_t best = 0;
  float least = std::numeric_limits<float>::max();
  for (size_t end = 1; end <= list.length(factor) && list.length(factor) > width; ++end) {
    rates[end - 1] = sample.Rate(list.At(factor, end - 1));
    if (end < width) continue;
    // Only a few will be probed.
    std::array<float, 4> rarest = {1, 1, 1, 1};
    std::partial_sort_copy(&rates[end - width], rates.data() + end, rarest.begin(), rarest.end());
    const float rate = rarest[0] * rarest[1] * rarest[2] * rarest[3];
    if (rate < least) best = end - width;
    least = std::min(least, rate);
  }
  return static_cast<uint8_t>(best);
}

}  // namespace

ProbeSieve::ProbeSieve(const FactorList& list, std::span<const uint32_t> factors,
                       const Sample& sample, bool may_shift)
    : list_(&list), count_(factors.size()) {
  std::copy(factors.begin(), factors.end(), factors_.begin());
  for (const uint32_t factor : factors) min_length_ = std::min(min_length_, list.length(factor));
  if (may_shift) {
    min_length_ = std::min(min_length_, ProbeField::kMaxLength);
    for (size_t i = 0; i < count_; ++i) {
      shifts_[i] = RarestShift(list, factors[i], min_length_, sample);
    }
  }
  refines_exactly_ = count_ == 1 && min_length_ <= 16 && list.IsAllMasks(factors[0]);
  const ProbeField field = {list, factors, shifts_, std::min(min_length_, ProbeField::kMaxLength)};
  probes_ = ChooseProbes(field, sample);
  if (count_ > 1) MakeFilters(field);
}

// The offsets at which the factors differ most tell them apart best.
void ProbeSieve::MakeFilters(const ProbeField& field) {
  std::array<size_t, ProbeField::kMaxLength> variety{};
  for (size_t offset = 0; offset < field.length; ++offset) {
    ByteSet all;
    for (size_t i = 0; i < count_; ++i) all |= field.At(i, offset);
    variety[offset] = all.size();
  }
  for (Filter& filter : filters_) {
    for (size_t offset = 0; offset < field.length; ++offset) {
      if (variety[offset] >= variety[filter.offset]) filter.offset = offset;
    }
    variety[filter.offset] = 0;
    for (size_t i = 0; i < count_; ++i) {
      field.At(i, filter.offset).ForEach([&](uint8_t byte) {
        filter.low[byte & 15] |= uint64_t{1} << i;
        filter.high[byte >> 4] |= uint64_t{1} << i;
      });
    }
  }
}

size_t ProbeSieve::Refine(std::string_view text, std::span<uint32_t> positions) const {
  if (count_ > 1) return KeepIf(positions, [&](size_t at) { return Possible(text, at) != 0; });
  const size_t last = min_length_ - std::min<size_t>(min_length_, 8);
  const FactorList::Word head = list_->WordAt(factors_[0], shifts_[0]);
  const FactorList::Word tail = list_->WordAt(factors_[0], shifts_[0] + last);
  return KeepIf(positions, [&](size_t at) {
    return text.size() - at >= min_length_ &&
           (((FactorList::LoadBytes(text, at) & head.mask) ^ head.value) |
            ((FactorList::LoadBytes(text, at + last) & tail.mask) ^ tail.value)) == 0;
  });
}

}  // namespace criba::detail
