// Runs the best sieve for one program ahead of the matchers, for as long as it pays.
//
// It knows what following a candidate has lately cost, and sees the candidates ahead. Where they
// are so crowded that its rival, the next best way to search, would be faster, it rests for a
// block. It also keeps a balance of what it has saved, and when that runs out it rests for long,
// and longer each time, so that a text that defeats the sieve is searched at the rival's speed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>

#include "engine/match/query.h"
#include "engine/plan/program.h"
#include "engine/sieve/probe_sieve.h"

namespace criba::detail {

class Scout {
 public:
  struct Lead {
    enum class Kind : uint8_t {
      kNone,     // No factor stands in the rest of the text.
      kHit,      // One stands at `at`, and is `length` long.
      kResting,  // None stands before `at`.
    };

    Kind kind = Kind::kNone;
    uint32_t length = 0;
    size_t at = 0;
  };

  // `trails` is not empty.
  Scout(const std::vector<Trail>& trails, std::string_view text) : trails_(trails) { Tune(text); }

  // Matches that start after `last_start` may be missed.
  void Begin(std::string_view text, size_t from, size_t last_start) {
    if (text.size() - from >= Sample::kMinText && waste_ >= waste_to_retune_) {
      Tune(text.substr(from, std::max(last_start - from, Sample::kMinText)));
    }
    if (last_hit_ > paid_to_) Settle(last_hit_, rival_cost_);
    last_hit_ = 0;
    text_ = text;
    paid_to_ = from;
    candidates_.Begin(text, last_start >= text.size()
                                ? Candidates::kNone
                                : trail_->reach.Forward(text, last_start) + 1);
  }

  // The first factor from `from` on that `accept(start, end)` holds of. `rival_cost` is for each
  // byte.
  template <class Accept>
  [[gnu::always_inline]] Lead Next(size_t from, Picos rival_cost, const Accept& accept) {
    for (;; ++from) {
      while (!candidates_.Seek(from)) {
        if (!Refill(from, rival_cost)) return {};
        if (balance_ < 0) return Rest(std::max(from, candidates_.base()), rival_cost);
      }
      from = candidates_.front();
      if (candidates_.Crowded(crowd_, kCrowdBytes)) return Rest(from, rival_cost);
      uint32_t length = 0;
      const bool hit = sieve_->Confirm(text_, from, [&](size_t factor, size_t) {
        length = static_cast<uint32_t>(trail_->factors.length(factor));
        return accept(from, from + length);
      });
      Charge(hit ? hit_cost_ : kMissCost);
      ++followed_;
      if (hit) return {Lead::Kind::kHit, length, last_hit_ = from};
    }
  }

  // For a trail whose hits are matches: goes through the candidates at hand from `from` on, at far
  // less cost for each than Next. `take(start, end)` moves `from` past each match that it takes,
  // and returns whether to go on.
  template <class Take>
  [[gnu::always_inline]] void Drain(const size_t& from, const Take& take) {
    const std::string_view text = text_;
    const ProbeSieve& sieve = *sieve_;
    const FactorList& factors = trail_->factors;
    const size_t base = candidates_.base();
    const std::span<const uint32_t> batch = candidates_.TakeRest();
    size_t count = 0;
    for (bool more = true; more && count < batch.size(); ++count) {
      const size_t at = base + batch[count];
      if (at < from) continue;
      sieve.Confirm(text, at, [&](size_t factor, size_t) {
        more = take(at, at + factors.length(factor));
        return at < from;
      });
    }
    candidates_.GiveBack(batch.size() - count);
    Charge(static_cast<Picos>(count) * kDrainCost);
    followed_ += static_cast<Picos>(count);
  }

  // What following a hit has cost besides.
  void Charge(Picos cost) {
    spent_ += cost;
    balance_ -= cost;
  }

  // How many more bytes the rival is to search.
  [[nodiscard]] size_t rest() const { return rest_; }
  void RestFor(size_t bytes) { rest_ = std::max(rest_, bytes); }
  void Rested(size_t bytes) {
    rest_ -= std::min(rest_, bytes);
    paid_to_ += bytes;
  }

  [[nodiscard]] const Trail& trail() const { return *trail_; }
  [[nodiscard]] const ProbeSieve& sieve() const { return *sieve_; }

 private:
  // About one block of bit streams.
  static constexpr size_t kCrowdBytes = 3500;
  static constexpr Picos kMissCost = 20'000;
  static constexpr Picos kDrainCost = 15'000;

  void Tune(std::string_view text);
  bool Refill(size_t from, Picos rival_cost);
  Lead Rest(size_t at, Picos rival_cost);
  void Settle(size_t at, Picos rival_cost);

  const std::vector<Trail>& trails_;
  const Trail* trail_ = nullptr;
  std::string_view text_;
  Picos scan_cost_ = 0;
  Picos hit_cost_ = 0;
  // A decaying record: how many candidates were followed, and what they cost.
  Picos spent_ = 0;
  Picos followed_ = 0;
  size_t crowd_ = 0;  // More candidates than this in kCrowdBytes bytes cost more than the rival.
  Picos balance_ = 0;
  // The bytes before this have been added to the balance, or were the rival's.
  size_t paid_to_ = 0;
  // A search may stop at a hit, and what that has saved is then added when the next one begins.
  size_t last_hit_ = 0;
  Picos rival_cost_ = 0;
  size_t rest_ = 0;
  size_t bankruptcies_ = 0;
  // The positions that have passed the kernel since the last tuning, and how many call for another.
  size_t waste_ = 0;
  size_t waste_to_retune_ = 0;
  std::optional<ProbeSieve> sieve_;
  Candidates candidates_;
};

}  // namespace criba::detail
