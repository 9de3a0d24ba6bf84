// Shares many factors out among sieves. The shortest factor of a sieve sets its speed, so a few
// short ones are better off in a sieve of their own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/sieve/factor_list.h"
#include "engine/sieve/probe_sieve.h"

namespace criba::detail {

// The factors of a GramSieve or, with no gram, of some ProbeSieves.
struct Tier {
  std::vector<uint32_t> factors;
  size_t gram = 0;
  size_t stride = 0;
  // If not 0, a sieve of such grams behind a filter of pairs is likely to be faster.
  size_t paired_gram = 0;
};

std::vector<Tier> SortIntoTiers(const FactorList& factors);

// As many sieves for a tier with no gram as cost least together.
std::vector<ProbeSieve> ProbePasses(const FactorList& list, std::span<const uint32_t> factors,
                                    const Sample& sample);

}  // namespace criba::detail
