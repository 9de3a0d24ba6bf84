#include "engine/sieve/pair_groups.h"

#include <algorithm>
#include <array>

namespace criba::detail {
namespace {

using kernels::PairFilter;

constexpr size_t kMaxProbes = PairFilter::kMaxExtent;
constexpr size_t kBucketsPerGroup = 8;
// With more, a Bloom filter at its longest stride is faster.
constexpr size_t kMaxGroups = 4;
// By their extent, how many grams of random bytes fill a group so that one position in 400 passes.
constexpr std::array<size_t, kMaxProbes + 1> kGramsPerGroup = {0,   0,   0,   70, 140,
                                                               220, 300, 380, 460};
// Refining the first of these shares of all positions takes about as long as another group does,
// and the second as long as all groups save. Twice as many pass as the pairs' own rates suggest.
constexpr float kRatePerGroup = 0.003F;
constexpr float kMaxPassRate = 0.012F;

using Hashes = std::array<uint8_t, kMaxProbes>;
// For each probe, the share of positions that have each hash.
using Rates = std::array<std::array<float, 128>, kMaxProbes>;

Hashes HashesOf(uint64_t gram, size_t extent) {
  const auto byte = [gram](size_t i) { return static_cast<uint8_t>(gram >> (8 * i)); };
  Hashes hashes{};
  for (size_t i = 0; i + 1 < extent; ++i) hashes[i] = PairFilter::Hash(byte(i), byte(i + 1));
  hashes[extent - 1] = PairFilter::Hash(byte(extent - 1), byte(0));
  return hashes;
}

// With no sample, the text is taken to be made of the same pairs as the grams are.
Rates RatesOf(std::span<const uint64_t> grams, size_t extent, const Sample& sample) {
  std::array<std::array<uint32_t, 128>, 2> counts{};
  std::array<uint32_t, 2> totals{};
  const auto count = [&](uint64_t gram) {
    const Hashes hashes = HashesOf(gram, extent);
    for (size_t kind = 0; kind < 2; ++kind) {
      ++counts[kind][hashes[kind * (extent - 1)]];
      ++totals[kind];
    }
  };
  size_t seen = 0;
  sample.ForEachWord([&](uint64_t bytes) {
    if (++seen % 7 == 0) count(bytes);
  });
  if (seen == 0) std::ranges::for_each(grams, count);
  Rates rates{};
  for (size_t i = 0; i < extent; ++i) {
    const size_t kind = i + 1 == extent ? 1 : 0;
    for (size_t hash = 0; hash < 128; ++hash) {
      rates[i][hash] =
          (static_cast<float>(counts[kind][hash]) + 0.25F) / static_cast<float>(totals[kind] + 32);
    }
  }
  return rates;
}

// Puts each gram in the bucket where it lets least more through. Returns the share that passes.
float Fill(std::span<PairFilter::Group> groups, std::span<const uint64_t> grams, size_t extent,
           const Rates& rates) {
  struct Bucket {
    std::array<float, kMaxProbes> passing{};  // Each of its probes.
    float all = 0;
  };
  std::vector<Bucket> buckets(kBucketsPerGroup * groups.size());
  for (const uint64_t gram : grams) {
    const Hashes hashes = HashesOf(gram, extent);
    const auto with_gram = [&](size_t number) {
      const auto& rows = groups[number / kBucketsPerGroup].rows;
      Bucket bucket = {buckets[number].passing, 1};
      for (size_t i = 0; i < extent; ++i) {
        const auto is_new =
            static_cast<float>(~rows[i][hashes[i]] >> number % kBucketsPerGroup & 1);
        bucket.all *= bucket.passing[i] += is_new * rates[i][hashes[i]];
      }
      return bucket;
    };
    size_t best = 0;
    float least = 2;
    for (size_t number = 0; number < buckets.size(); ++number) {
      const float more = with_gram(number).all - buckets[number].all;
      best = more < least ? number : best;
      least = std::min(least, more);
    }
    buckets[best] = with_gram(best);
    for (size_t i = 0; i < extent; ++i) {
      groups[best / kBucketsPerGroup].rows[i][hashes[i]] |= 1U << best % kBucketsPerGroup;
    }
  }
  float passing = 0;
  for (const Bucket& bucket : buckets) passing += bucket.all;
  return passing;
}

}  // namespace

size_t PairGroupsFor(size_t count, size_t extent) {
  if (kernels::Active().scan_pairs == nullptr || extent < PairFilter::kMinExtent) return 0;
  const size_t groups = (count + kGramsPerGroup[extent] - 1) / kGramsPerGroup[extent];
  return groups <= kMaxGroups ? groups : 0;
}

std::vector<PairFilter::Group> MakePairGroups(std::span<const uint64_t> grams, size_t count,
                                              size_t extent, const Sample& sample) {
  const size_t least = PairGroupsFor(count, extent);
  if (least == 0) return {};
  const Rates rates = RatesOf(grams, extent, sample);
  for (size_t size = least; size <= kMaxGroups; ++size) {
    std::vector<PairFilter::Group> groups(size);
    const float rate = Fill(groups, grams, extent, rates);
    if (rate <= (size < kMaxGroups ? kRatePerGroup : kMaxPassRate)) return groups;
  }
  return {};
}

}  // namespace criba::detail
