#include "engine/plan/scout.h"

#include <array>
#include <numeric>

namespace criba::detail {
namespace {

// From one block of bit streams, up to where a try at the sieve costs next to nothing.
constexpr size_t kShortestRest = 3 << 10;
constexpr size_t kLongestRest = 256 << 10;
constexpr float kBalanceAfterRest = 150;
// Tuning takes about as long as this many false candidates.
constexpr size_t kWasteToRetune = 20'000;

}  // namespace

void Scout::Tune(std::string_view text) {
  const Sample sample(text);
  std::array<uint32_t, ProbeSieve::kMaxFactors> factors{};
  std::iota(factors.begin(), factors.end(), 0);
  sieve_.reset();
  for (const Trail& trail : trails_) {
    const ProbeSieve sieve(trail.factors, std::span(factors).first(trail.factors.size()), sample);
    const float rate =
        sample.size() == 0 ? trail.hit_rate : 0.9F * sieve.HitRate(sample) + 0.1F * trail.hit_rate;
    const float cost = sieve.cost() + rate * trail.hit_cost;
    if (!sieve_ || cost < cost_) {
      sieve_ = sieve;
      trail_ = &trail;
      cost_ = cost;
    }
    // Without a sample, nothing more is known than when the trails were put in order.
    if (sample.size() == 0) return;
  }
  waste_ = 0;
  waste_to_retune_ = std::max(kWasteToRetune, 4 * waste_to_retune_);
  balance_ = kMaxBalance;
  rest_ = last_rest_ = 0;
}

Scout::Lead Scout::Rest(size_t at) {
  const bool at_once = at < woke_at_ + kShortestRest;
  rest_ = last_rest_ =
      at_once ? std::clamp(2 * last_rest_, kShortestRest, kLongestRest) : kShortestRest;
  woke_at_ = at + rest_;
  balance_ = kBalanceAfterRest;
  waste_ += rest_ / 64;
  return {Lead::Kind::kResting, at};
}

}  // namespace criba::detail
