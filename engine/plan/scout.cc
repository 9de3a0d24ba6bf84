#include "engine/plan/scout.h"

#include <array>
#include <numeric>

namespace criba::detail {
namespace {

// By now a try at the sieve costs next to nothing.
constexpr size_t kMaxDoublings = 6;
// The record covers about this many candidates.
constexpr Picos kMemory = 64;
// Of a hit that is a match, and of starting a matcher on one that may not be.
constexpr Picos kProofCost = 25'000;
constexpr Picos kLeadCost = 70'000;
// Tuning takes about as long as a tenth of this many positions that pass.
constexpr size_t kWasteToRetune = 200'000;

}  // namespace

void Scout::Tune(std::string_view text) {
  const Sample sample(text);
  std::array<uint32_t, ProbeSieve::kMaxFactors> factors{};
  std::iota(factors.begin(), factors.end(), 0);
  sieve_.reset();
  float least = 0;
  for (const Trail& trail : trails_) {
    const ProbeSieve sieve(trail.factors, std::span(factors).first(trail.factors.size()), sample);
    const float rate =
        sample.size() == 0 ? trail.hit_rate : 0.9F * sieve.HitRate(sample) + 0.1F * trail.hit_rate;
    const float cost = sieve.cost() + rate * trail.hit_cost;
    if (!sieve_ || cost < least) {
      sieve_ = sieve;
      trail_ = &trail;
      least = cost;
      scan_cost_ = static_cast<Picos>(1000 * sieve.scan_cost());
      hit_cost_ = trail.proof.of != Proof::Of::kNothing ? kProofCost : kLeadCost;
    }
    spent_ = hit_cost_;
    followed_ = 1;
    // Without a sample, nothing more is known than when the trails were put in order.
    if (sample.size() == 0) return;
  }
  waste_ = 0;
  waste_to_retune_ = std::max(kWasteToRetune, 4 * waste_to_retune_);
  rest_ = rests_in_a_row_ = 0;
}

bool Scout::Refill(size_t from, Picos rival_cost) {
  if (!candidates_.Refill(*sieve_, from)) return false;
  waste_ += candidates_.passed();
  futile_ = false;
  if (candidates_.passed() == 0) return true;
  for (; followed_ > kMemory; followed_ /= 2) spent_ /= 2;
  const auto passing =
      static_cast<Picos>(1000 * kPassCost) * static_cast<Picos>(candidates_.passed());
  const Picos to_spare =
      rival_cost - scan_cost_ / 2 - passing / static_cast<Picos>(candidates_.scanned()) / 2;
  const Picos each = std::max(spent_ / followed_, kMissCost / 2);
  crowd_ =
      static_cast<size_t>(std::max<Picos>(0, to_spare * static_cast<Picos>(kLookAhead) / each));
  futile_ = to_spare <= 0;
  return true;
}

Scout::Lead Scout::Rest(size_t at) {
  rests_in_a_row_ = at < woke_at_ + kLookAhead ? rests_in_a_row_ + 1 : 0;
  // Dense stretches are often short, so the first few rests are too.
  rest_ = kLookAhead << std::min(rests_in_a_row_ / 2, kMaxDoublings) >> 1;
  woke_at_ = at + std::max(rest_, kLookAhead);
  // A cost that is no longer observed fades, so that the sieve is tried again in earnest.
  spent_ -= (spent_ - hit_cost_ * followed_) / 64;
  return {Lead::Kind::kResting, 0, at};
}

}  // namespace criba::detail
