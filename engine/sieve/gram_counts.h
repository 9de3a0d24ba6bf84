// How often short strings occur in a sample. Rates of single bytes cannot tell that a log is full
// of one long phrase; these can.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/sieve/sample.h"
#include "kernels/byte_set.h"

namespace criba::detail {

class GramCounts {
 public:
  explicit GramCounts(const Sample& sample);

  // The rate of the rarest run of plain bytes in `factor`, which is no less than the factor's own;
  // or nothing, if there is no such run or no sample.
  [[nodiscard]] std::optional<float> Rate(std::span<const kernels::ByteSet> factor) const;

 private:
  std::vector<uint16_t> counts_;
  size_t total_;
};

}  // namespace criba::detail
