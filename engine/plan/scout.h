// Runs the best sieve for one program ahead of the matchers, for as long as it pays.
//
// It keeps an account in nanoseconds: each byte skipped saves what its rival, the next best way to
// search, would have taken, and each candidate and each hit costs. When the account is overdrawn it
// rests, for longer each time, so that a text that defeats the sieve is searched at the rival's
// speed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>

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
    size_t at = 0;
    size_t length = 0;
  };

  // `trails` is not empty.
  Scout(const std::vector<Trail>& trails, std::string_view text) : trails_(trails) { Tune(text); }

  // Matches that start after `last_start` may be missed.
  void Begin(std::string_view text, size_t from, size_t last_start) {
    if (text.size() - from >= Sample::kMinText && waste_ >= waste_to_retune_) {
      Tune(text.substr(from, std::max(last_start - from, Sample::kMinText)));
    }
    text_ = text;
    candidates_.Begin(text, last_start >= text.size()
                                ? Candidates::kNone
                                : trail_->reach.Forward(text, last_start) + 1);
  }

  // The first factor from `from` on. `rival_cost` is in nanoseconds for each byte.
  Lead Next(size_t from, float rival_cost) {
    const float gain = rival_cost - sieve_->scan_cost();
    for (size_t at = from;; from = ++at) {
      at = candidates_.Next(*sieve_, at);
      const size_t skipped = std::min(at, text_.size()) - std::min(from, text_.size());
      balance_ = std::min(balance_ + gain * static_cast<float>(skipped), kMaxBalance);
      if (at == Candidates::kNone) return {};
      if (balance_ < 0) return Rest(at);
      size_t length = 0;
      const bool hit = sieve_->Confirm(text_, at, [&](size_t factor, size_t) {
        length = trail_->factors.length(factor);
        return true;
      });
      balance_ -= hit ? trail_->hit_cost : kCandidateCost;
      if (hit) return {Lead::Kind::kHit, at, length};
      ++waste_;
    }
  }

  // The matchers have got through `bytes` that followed a hit, which the rival need not read now.
  void Credit(size_t bytes, float rival_cost) {
    balance_ += rival_cost * static_cast<float>(bytes);
  }

  // How many more bytes the rival is to search.
  [[nodiscard]] size_t rest() const { return rest_; }
  void Rested(size_t bytes) { rest_ -= std::min(rest_, bytes); }

  [[nodiscard]] const Trail& trail() const { return *trail_; }
  [[nodiscard]] const ProbeSieve& sieve() const { return *sieve_; }
  // For each byte of the text that it was tuned on, hits included.
  [[nodiscard]] float cost() const { return cost_; }

 private:
  static constexpr float kMaxBalance = 2000;

  void Tune(std::string_view text);
  Lead Rest(size_t at);

  const std::vector<Trail>& trails_;
  const Trail* trail_ = nullptr;
  std::string_view text_;
  float cost_ = 0;
  float balance_ = kMaxBalance;
  size_t rest_ = 0;
  size_t last_rest_ = 0;
  size_t woke_at_ = 0;
  // False candidates since the last tuning, and how many call for another.
  size_t waste_ = 0;
  size_t waste_to_retune_ = 0;
  Candidates candidates_;
  std::optional<ProbeSieve> sieve_;
};

}  // namespace criba::detail
