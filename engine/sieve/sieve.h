// A sieve finds the places where one of its factors may stand. It may over-report, never miss.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "kernels/kernels.h"

namespace criba::detail {

// What a position that passes a kernel costs before it is refined away or becomes a candidate, in
// nanoseconds. This and the sieves' other costs were measured with AVX2 on a Zen 3.
inline constexpr float kPassCost = 12;

// The square root of a rate, to within 4%. The maths library would add a tenth to the time that a
// short run of a program takes.
inline float Root(float rate) {
  return std::bit_cast<float>((std::bit_cast<uint32_t>(rate) >> 1) + 0x1FBD1DF5);
}

// Keeps those of `positions` for which `keep` holds, with no branch on it. Returns how many.
template <class Keep>
size_t KeepIf(std::span<uint32_t> positions, const Keep& keep) {
  size_t kept = 0;
  for (const uint32_t position : positions) {
    positions[kept] = position;
    kept += keep(position) ? 1 : 0;
  }
  return kept;
}

// The candidates of one sieve in one text, in increasing order. They are found in batches: the
// sieve's Scan runs its kernel, and its Refine drops most of what that let through wrongly.
class Candidates {
 public:
  static constexpr size_t kNone = SIZE_MAX;

  // Leaves the batch unwritten.
  Candidates() {}  // NOLINT(modernize-use-equals-default)

  // Candidates from `stop` on may be left out.
  void Begin(std::string_view text, size_t stop = kNone) {
    scan_.text = text;
    stop_ = std::min(stop, text.size());
    scan_.at = next_ = count_ = 0;
    scan_.wanted = 1;
    scan_.stretch = 512;
  }

  // The first candidate from `from` on, which must not be less than in the last call.
  template <class Sieve>
  size_t Next(const Sieve& sieve, size_t from) {
    while (!Seek(from)) {
      if (!Refill(sieve, from)) return kNone;
    }
    return front();
  }

  // The two halves of Next: whether the batch has such a candidate, and whether there is a new
  // batch.
  bool Seek(size_t from) {
    while (next_ < count_ && front() < from) ++next_;
    return next_ < count_;
  }
  template <class Sieve>
  [[gnu::noinline]] bool Refill(const Sieve& sieve, size_t from) {
    if (std::max(scan_.at, from) >= stop_) return false;
    base_ = scan_.at = std::max(scan_.at, from) & ~size_t{3};
    scan_.stop = std::min(stop_, base_ + kMaxBatchBytes);
    scan_.out = batch_.data();
    passed_ = sieve.Scan(scan_);
    ever_passed_ += passed_;
    count_ = sieve.Refine(scan_.text.substr(base_), std::span(batch_).first(passed_));
    next_ = 0;
    // A search for one match reads little further than it must; a long one makes few calls.
    scan_.wanted = std::min(4 * scan_.wanted, kMaxWanted);
    return true;
  }

  [[nodiscard]] size_t front() const { return base_ + batch_[next_]; }
  // Takes the rest of the batch, as distances from base(); and gives back the last few of those.
  std::span<const uint32_t> TakeRest() {
    const size_t first = std::exchange(next_, count_);
    return {batch_.data() + first, count_ - first};
  }
  void GiveBack(size_t count) { next_ -= count; }
  // Whether the batch has more than `count` candidates in the `bytes` from front() on.
  [[nodiscard]] bool Crowded(size_t count, size_t bytes) const {
    return next_ + count < count_ && batch_[next_ + count] - batch_[next_] < bytes;
  }
  // Of the batch: where it starts and ends, and the positions that passed the kernel.
  [[nodiscard]] size_t base() const { return base_; }
  [[nodiscard]] size_t end() const { return scan_.at; }
  [[nodiscard]] size_t passed() const { return passed_; }
  [[nodiscard]] size_t ever_passed() const { return ever_passed_; }

 private:
  static constexpr size_t kMaxWanted = 128;
  static constexpr size_t kMaxBatchBytes = 64 << 10;

  kernels::Scan scan_;
  size_t stop_ = 0;
  size_t base_ = 0;
  size_t next_ = 0;
  size_t count_ = 0;
  size_t passed_ = 0;
  size_t ever_passed_ = 0;
  std::array<uint32_t, kMaxWanted + kernels::Scan::kSlack> batch_;
};

// Calls `visit(text, candidates)` on each batch of a sieve's candidates in each of `texts`.
template <class Sieve, class Visit>
void ForEachBatch(const Sieve& sieve, std::span<const std::string_view> texts, const Visit& visit) {
  Candidates candidates;
  for (const std::string_view text : texts) {
    for (candidates.Begin(text); candidates.Refill(sieve, 0);) visit(text, candidates);
  }
}

}  // namespace criba::detail
