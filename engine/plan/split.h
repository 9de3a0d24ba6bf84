// Cuts patterns into rules, each of which can then have factors of its own.
#pragma once

#include <criba/options.h>

#include <cstddef>
#include <vector>

#include "engine/nfa/tree.h"

namespace criba::detail {

// With fewer rules, one sieve has a bucket or so for each, and one program checks a hit as fast.
inline constexpr size_t kMinRules = 17;

// The patterns, or their alternatives, in order of priority and labelled by pattern.
std::vector<Branch> SplitIntoRules(Expr& expr, const Options& options);

}  // namespace criba::detail
