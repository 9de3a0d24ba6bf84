// A sieve finds the places where one of its factors may stand. It may over-report, never miss.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "kernels/kernels.h"

namespace criba::detail {

// What it costs to take a candidate and find that no factor stands there, in nanoseconds. This and
// the sieves' other costs were measured with AVX2 on a Zen 3; only their ratios matter.
inline constexpr float kCandidateCost = 6;

// The candidates of one sieve in one text, in increasing order, found in batches.
class Candidates {
 public:
  static constexpr size_t kNone = SIZE_MAX;

  // Candidates from `stop` on may be left out.
  void Begin(std::string_view text, size_t stop = kNone) {
    scan_.text = text;
    scan_.stop = std::min(stop, text.size());
    scan_.at = next_ = count_ = 0;
    scan_.wanted = 1;
  }

  // The first candidate from `from` on, which must not be less than in the last call.
  template <class Sieve>
  size_t Next(const Sieve& sieve, size_t from) {
    for (;;) {
      for (; next_ < count_; ++next_) {
        const auto [base, bits] = batch_[next_];
        const size_t skipped = from - std::min(from, base);
        if (skipped < 64 && bits >> skipped != 0) {
          return base + skipped + std::countr_zero(bits >> skipped);
        }
      }
      scan_.at = std::max(scan_.at, from);
      if (scan_.at >= scan_.stop) return kNone;
      scan_.out = batch_.data();
      count_ = sieve.Scan(scan_);
      next_ = 0;
      // A search for one match reads no further than it must; a long one makes few calls.
      scan_.wanted = std::min(2 * scan_.wanted, batch_.size());
    }
  }

 private:
  kernels::Scan scan_;
  size_t next_ = 0;
  size_t count_ = 0;
  std::array<kernels::Candidates, 32> batch_;
};

}  // namespace criba::detail
