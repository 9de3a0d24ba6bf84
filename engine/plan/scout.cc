#include "engine/plan/scout.h"

#include <array>
#include <numeric>

namespace criba::detail {
namespace {

// Enough to carry it through a few dozen bad blocks, which logs have between good ones.
constexpr Picos kFirstBalance = 15'000'000;
constexpr Picos kMaxBalance = 4 * kFirstBalance;
// After the last doubling, a try at the sieve costs next to nothing.
constexpr size_t kLongRest = 256 << 10;
constexpr size_t kMaxDoublings = 5;
// The record covers about this many candidates.
constexpr Picos kMemory = 64;
// Of a hit that is a match, and of starting a matcher on one that may not be.
constexpr Picos kProofCost = 25'000;
constexpr Picos kLeadCost = 70'000;
// Of looking for a candidate's witness.
constexpr Picos kWitnessCost = 8'000;
// Tuning takes about as long as a tenth of this many positions that pass.
constexpr size_t kWasteToRetune = 200'000;

// A sieve whose candidates have also passed the witness of their trail.
struct Witnessed {
  size_t Scan(kernels::Scan& scan) const { return sieve.Scan(scan); }
  [[nodiscard]] size_t Refine(std::string_view text, std::span<uint32_t> positions) const {
    const size_t count = sieve.Refine(text, positions);
    if (!trail.witness || count == 0) return count;
    return kernels::Active().keep_witnessed(*trail.witness, text, positions.first(count));
  }

  const ProbeSieve& sieve;
  const Trail& trail;
};

// For each byte of a text like the sample.
float HitRate(const ProbeSieve& sieve, const Trail& trail, const Sample& sample) {
  if (sample.size() == 0) return trail.hit_rate;
  const auto slices = sample.SlicesToCount(sieve.probes().cost > 0.3F);
  float hits = 0;
  ForEachBatch(Witnessed{sieve, trail}, slices, [&](std::string_view slice, Candidates& batch) {
    for (const uint32_t at : batch.TakeRest()) {
      if (sieve.Confirm(slice, batch.base() + at, [](size_t, size_t) { return true; })) ++hits;
    }
  });
  return 0.9F * hits / static_cast<float>(slices.size() * slices[0].size()) + 0.1F * trail.hit_rate;
}

}  // namespace

void Scout::Tune(std::string_view text) {
  const Sample sample(text);
  std::array<uint32_t, ProbeSieve::kMaxFactors> factors{};
  std::iota(factors.begin(), factors.end(), 0);
  balance_ = kFirstBalance;
  sieve_.reset();
  float least = 0;
  for (const Trail& trail : trails_) {
    const ProbeSieve sieve(trail.factors, std::span(factors).first(trail.factors.size()), sample);
    const float cost = sieve.probes().cost + HitRate(sieve, trail, sample) * trail.hit_cost;
    if (!sieve_ || cost < least) {
      sieve_ = sieve;
      trail_ = &trail;
      least = cost;
      scan_cost_ = static_cast<Picos>(1000 * sieve.probes().scan_cost);
      hit_cost_ = trail.proof.of != Proof::Of::kNothing ? kProofCost : kLeadCost;
    }
    spent_ = hit_cost_;
    followed_ = 1;
    // Without a sample, nothing more is known than when the trails were put in order.
    if (sample.size() == 0) return;
  }
  waste_ = 0;
  waste_to_retune_ = std::max(kWasteToRetune, 4 * waste_to_retune_);
}

// Where there is no candidate, the rival too has less to do than it had on its last block.
void Scout::Settle(size_t at, Picos rival_cost) {
  if (at <= paid_to_) return;
  balance_ += rival_cost * 3 / 4 * static_cast<Picos>(at - std::exchange(paid_to_, at));
  if (balance_ <= kMaxBalance) return;
  balance_ = kMaxBalance;
  bankruptcies_ = 0;
}

bool Scout::Refill(size_t from, Picos rival_cost) {
  rival_cost_ = rival_cost;
  Settle(std::min(std::max(from, candidates_.end()), text_.size()), rival_cost);
  if (!candidates_.Refill(Witnessed{*sieve_, *trail_}, from)) return false;
  waste_ += candidates_.passed();
  const Picos pass_cost =
      static_cast<Picos>(1000 * kPassCost) + (trail_->witness ? kWitnessCost : 0);
  balance_ -= scan_cost_ * static_cast<Picos>(candidates_.end() - candidates_.base()) +
              pass_cost * static_cast<Picos>(candidates_.passed());
  if (candidates_.passed() == 0) return true;
  for (; followed_ > kMemory; followed_ /= 2) spent_ /= 2;
  crowd_ = static_cast<size_t>(rival_cost * static_cast<Picos>(kCrowdBytes) * followed_ /
                               std::max<Picos>(spent_, 1));
  return true;
}

Scout::Lead Scout::Rest(size_t at, Picos rival_cost) {
  Settle(at, rival_cost);
  rest_ = kCrowdBytes / 2;
  if (balance_ < 0) {
    rest_ = kLongRest << std::min(bankruptcies_++, kMaxDoublings);
    balance_ = kFirstBalance;
  }
  // A cost that is no longer observed fades, so that the sieve is tried again in earnest.
  spent_ -= (spent_ - kMissCost * followed_) / 64;
  return {Lead::Kind::kResting, 0, at};
}

}  // namespace criba::detail
