// The probes of a ProbeSieve, and how they are chosen.
//
// Either one to four bytes are each compared with a range, which suits one factor or several alike;
// or two to seven nibbles are looked up by shuffles that give a bit for each of eight buckets of
// factors (Teddy).
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "engine/sieve/factor_list.h"
#include "engine/sieve/sample.h"
#include "kernels/kernels.h"

namespace criba::detail {

// The bytes of some factors that may be probed: `length` of each, from its shift on.
struct ProbeField {
  static constexpr size_t kMaxFactors = 64;
  static constexpr size_t kMaxLength = 24;

  [[nodiscard]] ByteSet At(size_t i, size_t offset) const {
    return list.At(factors[i], shifts[i] + offset);
  }

  const FactorList& list;
  std::span<const uint32_t> factors;
  std::span<const uint8_t> shifts;
  size_t length = 0;
};

struct Probes {
  size_t Scan(kernels::Scan& scan) const {
    return by_nibbles ? kernels::Active().scan_nibbles(nibbles, scan)
                      : kernels::Active().scan_ranges(ranges, scan);
  }
  // Whether any position of a short text passes.
  [[nodiscard]] bool Passes(std::string_view text) const {
    return by_nibbles ? kernels::Active().any_nibbles(nibbles, text)
                      : kernels::Active().any_ranges(ranges, text);
  }
  [[nodiscard]] std::string Describe() const;

  bool by_nibbles = false;
  // For each byte of a text like the sample: the nanoseconds that scanning and confirming take, and
  // scanning alone.
  float cost = 0;
  float scan_cost = 0;
  kernels::RangeProbes ranges;
  kernels::NibbleProbes nibbles;
};

// Tries each kind and number of probes, and returns those that cost least on the sample.
Probes ChooseProbes(const ProbeField& field, const Sample& sample);

}  // namespace criba::detail
