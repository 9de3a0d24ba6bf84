// The sieve for one factor or a few: it probes some of their rarest bytes, at their offsets, and
// then compares whole factors where those pass.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string>

#include "engine/sieve/factor_list.h"
#include "engine/sieve/probes.h"
#include "engine/sieve/sample.h"
#include "engine/sieve/sieve.h"

namespace criba::detail {

class ProbeSieve {
 public:
  static constexpr size_t kMaxFactors = ProbeField::kMaxFactors;

  // For the factors of `list` that `factors` names. Allocates nothing. As many bytes of each are
  // probed as the shortest has: the first ones, or with `may_shift`, the rarest.
  ProbeSieve(const FactorList& list, std::span<const uint32_t> factors, const Sample& sample,
             bool may_shift = false);

  // Candidates are where those bytes start, up to max_offset() bytes into a factor.
  [[nodiscard]] size_t max_offset() const { return *std::ranges::max_element(shifts_); }
  size_t Scan(kernels::Scan& scan) const { return probes_.Scan(scan); }
  size_t Refine(std::string_view text, std::span<uint32_t> positions) const;

  // Calls `found(factor, start)` for the factors that stand at a candidate, in the order given,
  // until it returns true; and returns whether it did.
  template <class Found>
  [[gnu::always_inline]] bool Confirm(std::string_view text, size_t at, const Found& found) const {
    if (refines_exactly_) return found(factors_[0], at);
    uint64_t possible = count_ == 1 ? 1 : Possible(text, at);
    for (; possible != 0; possible &= possible - 1) {
      const uint32_t factor = factors_[std::countr_zero(possible)];
      const size_t start = at - shifts_[std::countr_zero(possible)];
      if (list_->Matches(factor, text, start) && found(factor, start)) return true;
    }
    return false;
  }

  [[nodiscard]] const Probes& probes() const { return probes_; }
  [[nodiscard]] std::string Describe() const { return probes_.Describe(); }

 private:
  // For each value of the two nibbles of the byte at `offset`, the factors that allow it.
  struct Filter {
    size_t offset = 0;
    std::array<uint64_t, 16> low{};
    std::array<uint64_t, 16> high{};
  };

  void MakeFilters(const ProbeField& field);

  [[nodiscard]] uint64_t Possible(std::string_view text, size_t at) const {
    if (text.size() - at < min_length_) return 0;
    uint64_t possible = ~uint64_t{0};
    for (const Filter& filter : filters_) {
      const auto byte = static_cast<uint8_t>(text[at + filter.offset]);
      possible &= filter.low[byte & 15] & filter.high[byte >> 4];
    }
    return possible;
  }

  const FactorList* list_;
  size_t count_;
  size_t min_length_ = FactorList::kMaxLength;
  bool refines_exactly_ = false;
  Probes probes_;
  std::array<uint32_t, kMaxFactors> factors_{};
  std::array<uint8_t, kMaxFactors> shifts_{};
  std::array<Filter, 4> filters_;
};

}  // namespace criba::detail
