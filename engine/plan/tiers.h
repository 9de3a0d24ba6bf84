// Shares many factors out among sieves. The shortest factor of a sieve sets its speed, so a few
// short ones are better off in a sieve of their own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/sieve/factor_list.h"

namespace criba::detail {

// The factors of a GramSieve or, with no gram, of a ProbeSieve.
struct Tier {
  std::vector<uint32_t> factors;
  size_t gram = 0;
  size_t stride = 0;
};

std::vector<Tier> SortIntoTiers(const FactorList& factors);

}  // namespace criba::detail
