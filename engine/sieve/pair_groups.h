// Shares grams out among the buckets of a kernels::PairFilter, so that little else passes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/sieve/sample.h"
#include "kernels/kernels.h"

namespace criba::detail {

// How many groups `count` factors are likely to need, with grams of `extent` bytes; 0 if pairs do
// not suit them.
size_t PairGroupsFor(size_t count, size_t extent);

// For the grams of `count` factors. None if too much of a text like the sample, or like the grams
// themselves, would pass.
std::vector<kernels::PairFilter::Group> MakePairGroups(std::span<const uint64_t> grams,
                                                       size_t count, size_t extent,
                                                       const Sample& sample);

}  // namespace criba::detail
