#include "engine/plan/tiers.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>

#include "engine/sieve/gram_sieve.h"
#include "engine/sieve/probe_sieve.h"

namespace criba::detail {
namespace {

// The longest gram at the longest stride needs this many bytes.
constexpr size_t kEnough = 11;

// In nanoseconds for each byte of text: a pass of nibble probes, and a hash at every position.
constexpr double kProbePassCost = 0.09;
constexpr double kHashCost = 0.5;
// Following up a candidate, and how many times rarer each byte of a gram makes one, in real texts.
constexpr double kFollowUpCost = 12;
constexpr double kRarityOfByte = 11;
// Beyond two for each bucket, nibbles let too much through.
constexpr size_t kFactorsPerPass = 16;

struct Choice {
  double cost = std::numeric_limits<double>::max();
  size_t gram = 0;
  size_t stride = 0;
  size_t next_length = 0;  // Where the next tier starts.
};

size_t PassesFor(size_t count) { return (count + kFactorsPerPass - 1) / kFactorsPerPass; }

// The cheapest sieve for `count` factors whose usable length is at least `length`.
Choice BestSieve(size_t count, size_t length) {
  const auto follow_up = [&](size_t bytes) {
    return kFollowUpCost * static_cast<double>(count) *
           std::pow(kRarityOfByte, -static_cast<double>(bytes));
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
  return best;
}

// Factors of like length and like start go through the same pass.
void AddProbeTiers(const FactorList& list, std::vector<uint32_t> factors,
                   std::vector<Tier>& tiers) {
  std::ranges::sort(factors, {}, [&](uint32_t factor) {
    return std::pair(std::min<size_t>(list.length(factor), 6), list.WordAt(factor, 0).value & 0x0F);
  });
  const size_t passes = factors.size() > 4 * kFactorsPerPass
                            ? (factors.size() - 1) / ProbeSieve::kMaxFactors + 1
                            : PassesFor(factors.size());
  for (size_t pass = 0; pass < passes; ++pass) {
    const auto edge = [&](size_t i) {
      return factors.begin() + static_cast<ptrdiff_t>(factors.size() * i / passes);
    };
    tiers.push_back({.factors = {edge(pass), edge(pass + 1)}});
  }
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
    Tier tier = {.gram = from[length].gram, .stride = from[length].stride};
    for (size_t i = length; i < from[length].next_length; ++i) {
      tier.factors.insert(tier.factors.end(), by_length[i].begin(), by_length[i].end());
    }
    if (tier.gram == 0) {
      AddProbeTiers(factors, std::move(tier.factors), tiers);
    } else {
      tiers.push_back(std::move(tier));
    }
  }
  return tiers;
}

}  // namespace criba::detail
