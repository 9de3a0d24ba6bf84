#include "engine/sieve/probes.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>

#include "engine/sieve/sieve.h"

namespace criba::detail {
namespace {

using kernels::NibbleProbes;
using kernels::RangeProbes;

constexpr size_t kOffsets = ProbeField::kMaxLength;
constexpr size_t kBuckets = 8;
constexpr float kNever = std::numeric_limits<float>::max();

// Nanoseconds for each byte scanned: of the loop, and of each kind of probe with 32-byte vectors.
constexpr float kLoopCost = 0.015F;
constexpr float kExactProbeCost = 0.009F;
constexpr float kRangeProbeCost = 0.017F;
constexpr float kLowNibbleCost = 0.015F;
constexpr float kHighNibbleCost = 0.026F;

// Bytes are not independent, least of all neighbours, so a further probe removes less than its own
// rate suggests. `used` has a bit for each offset that is already probed.
float Discounted(float rate, size_t offset, uint32_t used) {
  if (used == 0) return rate;
  const float root = Root(rate);
  const float three_quarters = root * Root(root);
  return (used << 1 >> offset & 5) != 0 ? three_quarters : Root(three_quarters * rate);
}

// The narrowest probe that passes all of `set`.
RangeProbes::Probe Covering(const ByteSet& set, const Sample& sample, float& rate) {
  RangeProbes::Probe best;
  rate = kNever;
  const unsigned differing = set.min() ^ set.max();
  for (const unsigned fold : {0U, 0x20U, std::has_single_bit(differing) ? differing : 0U}) {
    RangeProbes::Probe probe = {.fold = static_cast<uint8_t>(fold), .low = 0xFF};
    set.ForEach([&](uint8_t byte) {
      probe.low = std::min<uint8_t>(probe.low, byte | fold);
      probe.high = std::max<uint8_t>(probe.high, byte | fold);
    });
    float passed = 0;
    for (unsigned byte = probe.low; byte <= probe.high; ++byte) {
      if ((byte & fold) != fold) continue;
      passed += sample.Rate(byte) + (fold != 0 ? sample.Rate(byte ^ fold) : 0);
    }
    if (passed < rate) {
      rate = passed;
      best = probe;
    }
    if (differing == 0) break;
  }
  rate = std::min(rate, 1.0F);
  return best;
}

// Probes as a sieve that keeps nothing, for counting what passes them.
struct Unrefined {
  size_t Scan(kernels::Scan& scan) const { return probes.Scan(scan); }
  static size_t Refine(std::string_view /*text*/, std::span<uint32_t> /*positions*/) { return 0; }

  const Probes& probes;
};

class Tuner {
 public:
  Tuner(const ProbeField& field, const Sample& sample)
      : field_(field),
        sample_(sample),
        fine_(kernels::Active().has_fine_probes),
        pace_(static_cast<float>(kernels::Active().relative_time()) / 10) {}

  Probes Tune() {
    Distribute();
    TryRanges(false);
    TryRanges(true);
    if (best_.cost > kLoopCost + 2 * pace_ * kLowNibbleCost) TryNibbles();
    return best_;
  }

 private:
  // For a bucket and an offset: the bytes allowed, and the rates of bytes that pass.
  struct Cell {
    ByteSet bytes;
    std::array<float, 4> rates{};  // By which are probed: bit 0 for the low nibble, 1 for the high.
  };

  // Factors that start alike share a bucket, where they let through little else.
  void Distribute() {
    std::array<uint8_t, ProbeField::kMaxFactors> order{};
    const size_t count = field_.factors.size();
    std::iota(order.begin(), order.begin() + count, 0);
    const auto key = [&](size_t i) {
      return __builtin_bswap64(field_.list.WordAt(field_.factors[i], field_.shifts[i]).value &
                               0x0F0F0F0F);
    };
    std::sort(order.begin(), order.begin() + count,
              [&](size_t a, size_t b) { return key(a) < key(b); });
    buckets_ = std::min(count, kBuckets);
    for (size_t rank = 0; rank < count; ++rank) {
      for (size_t offset = 0; offset < field_.length; ++offset) {
        const ByteSet set = field_.At(order[rank], offset);
        unions_[offset] |= set;
        cells_[offset][rank * buckets_ / count].bytes |= set;
      }
    }
  }

  // Keeps the probes on trial if they are the best so far.
  void Audition(float scan_cost, float guessed_rate) {
    if (scan_cost >= best_.cost) return;
    // A guess may be far out, and is mostly for short texts, where a further probe costs little.
    float rate = 8 * guessed_rate;
    if (sample_.size() > 0) {
      size_t count = 0;
      const auto slices = sample_.SlicesToCount(guessed_rate > 0.02F);
      ForEachBatch(Unrefined{trial_}, slices,
                   [&](std::string_view, const Candidates& batch) { count += batch.passed(); });
      const size_t bytes = slices.size() * slices[0].size();
      rate = 0.75F * static_cast<float>(count) / static_cast<float>(bytes) + 0.25F * guessed_rate;
    }
    const float cost = scan_cost + rate * kPassCost;
    if (cost >= best_.cost) return;
    best_ = trial_;
    best_.cost = cost;
    best_.scan_cost = scan_cost;
  }

  // Probes for one byte are cheaper, but only if all are.
  void TryRanges(bool only_exact) {
    std::array<RangeProbes::Probe, kOffsets> probes{};
    std::array<float, kOffsets> rates{};
    uint32_t barred = 0;
    for (size_t offset = 0; offset < field_.length; ++offset) {
      if (only_exact && unions_[offset].size() > 1) barred |= 1U << offset;
      probes[offset] = Covering(unions_[offset], sample_, rates[offset]);
      probes[offset].offset = static_cast<uint8_t>(offset);
    }
    if (only_exact && barred == 0) return;
    RangeProbes& table = trial_.ranges;
    table = {.exact = true};
    uint32_t used = 0;
    float rate = 1;
    while (table.count < std::min(field_.length - std::popcount(barred), table.probes.size())) {
      size_t best = 0;
      float least = 1;
      for (size_t offset = 0; offset < field_.length; ++offset) {
        const float passed = Discounted(rates[offset], offset, used);
        if (((used | barred) >> offset & 1) != 0 || passed > least) continue;
        best = offset;
        least = passed;
      }
      used |= 1U << best;
      rate *= least;
      table.probes[table.count++] = probes[best];
      table.extent = static_cast<uint8_t>(std::bit_width(used));
      table.exact &= probes[best].fold == 0 && probes[best].low == probes[best].high;
      const float probe_cost = table.exact ? kExactProbeCost : kRangeProbeCost;
      Audition(kLoopCost + pace_ * probe_cost * static_cast<float>(table.count), rate);
    }
  }

  void RateCellsFinely() {
    for (size_t offset = 0; offset < field_.length; ++offset) {
      for (Cell& cell : std::span(cells_[offset]).first(buckets_)) {
        cell.rates = {1, 0};
        cell.bytes.ForEach(
            [&](uint8_t byte) { cell.rates[1] += sample_.Rate(byte) + sample_.Rate(byte ^ 0x80); });
      }
    }
  }

  void RateCells() {
    std::array<std::array<float, 16>, 2> nibble_rates{};
    for (unsigned byte = 0; byte < 256; ++byte) {
      nibble_rates[0][byte & 15] += sample_.Rate(byte);
      nibble_rates[1][byte >> 4] += sample_.Rate(byte);
    }
    for (size_t offset = 0; offset < field_.length; ++offset) {
      for (Cell& cell : std::span(cells_[offset]).first(buckets_)) {
        std::array<unsigned, 2> nibbles{};
        cell.bytes.ForEach([&](uint8_t byte) {
          nibbles[0] |= 1U << (byte & 15);
          nibbles[1] |= 1U << (byte >> 4);
        });
        cell.rates = {1, 0, 0, 0};
        for (unsigned highs = nibbles[1]; highs != 0; highs &= highs - 1) {
          cell.rates[2] += nibble_rates[1][std::countr_zero(highs)];
        }
        for (unsigned lows = nibbles[0]; lows != 0; lows &= lows - 1) {
          cell.rates[1] += nibble_rates[0][std::countr_zero(lows)];
          for (unsigned highs = nibbles[1]; highs != 0; highs &= highs - 1) {
            cell.rates[3] += sample_.Rate(std::countr_zero(highs) << 4 | std::countr_zero(lows));
          }
        }
      }
    }
  }

  // The offset at which one more probe of a low (0) or high (1) nibble removes most. Updates
  // `passing`, the rate of each bucket, and `probed`, the offsets of each kind of probe.
  size_t AddNibbleProbe(size_t half, std::array<float, kBuckets>& passing,
                        std::array<uint32_t, 2>& probed) const {
    size_t best = 0;
    float least = kNever;
    std::array<float, kBuckets> best_passing = passing;
    for (size_t offset = 0; offset < field_.length; ++offset) {
      const size_t before = (probed[0] >> offset & 1) | (probed[1] >> offset & 1) << 1;
      std::array<float, kBuckets> after{};
      for (size_t bucket = 0; bucket < buckets_; ++bucket) {
        const auto& rates = cells_[offset][bucket].rates;
        const float ratio = std::min(1.0F, rates[before | 1U << half] / rates[before]);
        after[bucket] = passing[bucket] * Discounted(ratio, offset, probed[0] | probed[1]);
      }
      const float total = std::accumulate(after.begin(), after.end(), 0.0F);
      if (total >= least) continue;
      least = total;
      best = offset;
      best_passing = after;
    }
    passing = best_passing;
    probed[half] |= 1U << best;
    return best;
  }

  void TryNibbles() {
    fine_ ? RateCellsFinely() : RateCells();
    trial_.by_nibbles = true;
    for (size_t index = 0; index < NibbleProbes::kLayouts.size(); ++index) {
      const auto [lows, highs] = NibbleProbes::kLayouts[index];
      const float scan_cost = kLoopCost + pace_ * (kLowNibbleCost * static_cast<float>(lows) +
                                                   kHighNibbleCost * static_cast<float>(highs));
      if (scan_cost >= best_.cost || (fine_ && highs > 0)) continue;
      NibbleProbes& table = trial_.nibbles;
      table = {.ascii = true, .layout = static_cast<uint8_t>(index)};
      std::array<float, kBuckets> passing{};
      std::fill_n(passing.begin(), buckets_, 1.0F);
      std::array<uint32_t, 2> probed{};
      for (size_t i = 0; i < size_t{lows} + highs; ++i) {
        const size_t half = i < lows ? 0 : 1;
        const size_t offset = AddNibbleProbe(half, passing, probed);
        table.ascii &= half == 1 || unions_[offset].ascii();
        table.offsets[i] = static_cast<uint8_t>(offset);
        for (size_t bucket = 0; bucket < buckets_; ++bucket) {
          cells_[offset][bucket].bytes.ForEach([&](uint8_t byte) {
            table.buckets[i][byte >> 4 * half & 15] |= 1U << bucket;
            if (half == 0) table.fine_buckets[i][byte & 127] |= 1U << bucket;
          });
        }
      }
      table.extent = static_cast<uint8_t>(std::bit_width(probed[0] | probed[1]));
      Audition(scan_cost, std::min(1.0F, std::accumulate(passing.begin(), passing.end(), 0.0F)));
    }
  }

  const ProbeField& field_;
  const Sample& sample_;
  bool fine_;
  float pace_;
  size_t buckets_ = 0;
  std::array<ByteSet, kOffsets> unions_;
  std::array<std::array<Cell, kBuckets>, kOffsets> cells_;
  Probes trial_;
  Probes best_ = {.cost = kNever};
};

}  // namespace

Probes ChooseProbes(const ProbeField& field, const Sample& sample) {
  return Tuner(field, sample).Tune();
}

std::string Probes::Describe() const {
  if (!by_nibbles) return std::to_string(ranges.count) + " byte probes";
  const auto [lows, highs] = NibbleProbes::kLayouts[nibbles.layout];
  return std::to_string(lows + highs) + " nibble probes";
}

}  // namespace criba::detail
