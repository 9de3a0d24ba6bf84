// Which of its clues one rule of a large set gives to their common sieve.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>

#include "engine/plan/clues.h"

namespace criba::detail {

// How many rules of a set have taken each factor so far.
class FactorUses {
 public:
  void Add(const Clue& clue);
  [[nodiscard]] size_t Count(const Clue& clue) const;

 private:
  std::unordered_map<size_t, uint32_t> by_hash_;
};

// The clue that adds least to the cost of the sieve, among those that are at most `max_reach` bytes
// into a match.
std::optional<Clue> FindRuleClue(const Patterns& patterns, NodeId root, const Sample& sample,
                                 const GramCounts& grams, const FactorUses& uses, size_t max_reach);

}  // namespace criba::detail
