#include "engine/plan/tiers.h"

#include <algorithm>
#include <array>
#include <limits>
#include <span>

#include "engine/sieve/gram_sieve.h"
#include "engine/sieve/pair_groups.h"

namespace criba::detail {
namespace {

// A gram of eight at the longest stride needs this many bytes.
constexpr size_t kEnough = 11;

// In nanoseconds for each byte of text: a pass of nibble probes, and a hash at every position.
constexpr double kProbePassCost = 0.12;
constexpr double kHashCost = 0.58;
// A pass of a filter of pairs, and each probe of each of its groups.
constexpr double kPairPassCost = 0.04;
constexpr double kPairProbeCost = 0.005;
constexpr double kFollowUpCost = 12;
// How many times rarer each of the first three bytes of a gram makes it, and each further one.
constexpr double kRarityOfFirstBytes = 28;
constexpr double kRarityOfLaterBytes = 7;
// Beyond two for each bucket, nibbles let too much through.
constexpr size_t kFactorsPerPass = 16;
// For fewer factors, probes of their rarest bytes are faster than pairs.
constexpr size_t kMinPaired = 12;
// Grams are crowded if there are fewer possible ones than this for each that is entered.
constexpr double kRoomPerGram = 100;
constexpr size_t kFactorsToGlanceAt = 16;

struct Choice {
  double cost = std::numeric_limits<double>::max();
  size_t gram = 0;
  size_t stride = 0;
  size_t paired_gram = 0;
  size_t next_length = 0;  // Where the next tier starts.
};

size_t PassesFor(size_t count) { return (count + kFactorsPerPass - 1) / kFactorsPerPass; }

// The cheapest sieve for `count` factors whose usable length is at least `length`.
Choice BestSieve(size_t count, size_t length) {
  const auto follow_up = [&](size_t bytes) {
    double cost = kFollowUpCost * static_cast<double>(count);
    for (size_t i = 0; i < bytes; ++i) cost /= i < 3 ? kRarityOfFirstBytes : kRarityOfLaterBytes;
    return cost;
  };
  Choice best;
  if (count == 0) return {.cost = 0};
  // Probes also use the classes that grams cannot, so they suit any factor.
  if (length == 0 || PassesFor(count) <= 4) {
    best.cost = kProbePassCost * static_cast<double>(PassesFor(count)) +
                follow_up(std::clamp<size_t>(length, 3, 5));
  }
  for (const size_t stride : {4, 2, 1}) {
    if (length < stride) continue;
    const size_t gram = std::min<size_t>(8, length - stride + 1);
    const double cost = kHashCost / static_cast<double>(stride) + follow_up(gram);
    if (cost < best.cost) best = {cost, gram, stride};
  }
  const size_t gram = std::min<size_t>(8, length);
  if (const size_t groups = PairGroupsFor(count, gram); groups > 0 && count >= kMinPaired) {
    const double cost =
        kPairPassCost + kPairProbeCost * static_cast<double>(groups * gram) + follow_up(gram);
    if (cost < best.cost) best = {cost, best.gram, best.stride, gram};
  }
  return best;
}

// Eight bytes say little in an alphabet as small as that of DNA, so there grams take all they can.
void LengthenIfCrowded(const FactorList& list, Tier& tier) {
  const double room = kRoomPerGram * static_cast<double>(tier.factors.size() * tier.stride);
  ByteSet letters;
  for (size_t i = 0; i < kFactorsToGlanceAt; ++i) {
    const uint32_t factor = tier.factors[i * tier.factors.size() / kFactorsToGlanceAt];
    for (size_t offset = 0; offset < list.length(factor); ++offset) {
      // With classes, longer grams have many more variants.
      if (list.At(factor, offset).Folded().size() > 1) return;
      letters |= list.At(factor, offset);
    }
  }
  double grams = 1;
  for (size_t i = 0; i < 8; ++i) grams *= static_cast<double>(letters.Folded().size());
  if (grams > room) return;
  size_t span = GramSieve::kMaxGram + tier.stride - 1;
  for (const uint32_t factor : tier.factors) {
    span = std::min(span, GramSieve::UsableLength(list, factor, span));
  }
  tier.gram = span - tier.stride + 1;
  tier.paired_gram = 0;
}

float CostOf(const std::vector<ProbeSieve>& passes) {
  float cost = 0;
  // A candidate takes longer to follow among rules than for one pattern.
  for (const ProbeSieve& pass : passes) cost += 2 * pass.probes().cost - pass.probes().scan_cost;
  return cost;
}

}  // namespace

// Each tier takes a range of lengths. The cheapest way to cut them is found from the longest down.
std::vector<Tier> SortIntoTiers(const FactorList& factors) {
  std::array<std::vector<uint32_t>, kEnough + 1> by_length;
  for (uint32_t factor = 0; factor < factors.size(); ++factor) {
    by_length[GramSieve::UsableLength(factors, factor, kEnough)].push_back(factor);
  }
  std::array<Choice, kEnough + 2> from;
  from.back().cost = 0;
  for (size_t length = kEnough + 1; length-- > 0;) {
    size_t count = 0;
    for (size_t next = length + 1; next < from.size(); ++next) {
      count += by_length[next - 1].size();
      Choice choice = BestSieve(count, length);
      choice.cost += from[next].cost;
      choice.next_length = next;
      if (choice.cost < from[length].cost) from[length] = choice;
    }
  }

  std::vector<Tier> tiers;
  for (size_t length = 0; length <= kEnough; length = from[length].next_length) {
    Tier tier = {.gram = from[length].gram,
                 .stride = from[length].stride,
                 .paired_gram = from[length].paired_gram};
    for (size_t i = length; i < from[length].next_length; ++i) {
      tier.factors.insert(tier.factors.end(), by_length[i].begin(), by_length[i].end());
    }
    // The shortest factor of a pass limits its probes, so those of like length go together.
    if (tier.gram == 0) {
      std::ranges::stable_sort(tier.factors, {},
                               [&](uint32_t factor) { return factors.length(factor); });
    }
    if (tier.gram == 8 && !tier.factors.empty()) LengthenIfCrowded(factors, tier);
    if (!tier.factors.empty()) tiers.push_back(std::move(tier));
  }
  return tiers;
}

std::vector<ProbeSieve> ProbePasses(const FactorList& list, std::span<const uint32_t> factors,
                                    const Sample& sample) {
  std::vector<ProbeSieve> one;
  if (factors.size() <= ProbeSieve::kMaxFactors) {
    one.emplace_back(list, factors, sample, true);
    if (factors.size() == 1 || CostOf(one) < 1.5 * one[0].probes().scan_cost) return one;
  }
  // The shortest factors hold the others back, and so they part first.
  const auto is_short = [&](uint32_t factor) {
    return list.length(factor) <= 3 && list.length(factor) == list.length(factors[0]);
  };
  const auto shortest = static_cast<size_t>(std::ranges::count_if(factors, is_short));
  const size_t cut = shortest > 0 && shortest < factors.size() ? shortest : factors.size() / 2;
  std::vector<ProbeSieve> parts = ProbePasses(list, factors.first(cut), sample);
  std::ranges::copy(ProbePasses(list, factors.subspan(cut), sample), std::back_inserter(parts));
  return !one.empty() && CostOf(one) <= CostOf(parts) ? one : parts;
}

}  // namespace criba::detail
