// Clues: what a sieve can look for on behalf of a pattern.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "engine/nfa/tree.h"
#include "engine/plan/reach.h"
#include "engine/plan/spelling.h"
#include "engine/plan/witness.h"
#include "engine/sieve/gram_counts.h"
#include "engine/sieve/sample.h"

namespace criba::detail {

// How much it proves that one of a clue's factors stands somewhere.
struct Proof {
  enum class Of : uint8_t {
    kNothing,
    kMatch,  // That it is a match, if the assertions hold;
    kSpan,   // and that no other match starts there.
  };

  [[nodiscard]] bool has_looks() const { return (looks_before | looks_after) != 0; }
  [[nodiscard]] bool LooksHold(Units units, std::string_view text, size_t start, size_t end) const {
    return (looks_before == 0 || (looks_before & ~units.LooksAt(text, start)) == 0) &&
           (looks_after == 0 || (looks_after & ~units.LooksAt(text, end)) == 0);
  }

  Of of = Of::kNothing;
  LookSet looks_before = 0;
  LookSet looks_after = 0;
};

// Of factors that are exactly the matches.
Proof::Of ProofOfExact(const std::vector<Factor>& factors);

// Every match holds one of `factors`, preceded by `before`.
struct Clue {
  // Guesses: the share of hits that the witness lets pass, and the nanoseconds that hits take for
  // each byte of text.
  [[nodiscard]] float Witnessed() const;
  [[nodiscard]] float HitsCost() const;

  std::vector<Factor> factors;
  std::vector<Stretch> before;
  Proof proof;
  std::optional<WitnessPlan> witness;
  bool has_line_end = false;  // Whether a factor may end with the byte after its line.
  // Guesses: the hits for each byte of text, and the nanoseconds that following up one takes.
  float hit_rate = 0;
  float hit_cost = 0;
};

// With `by_line_end`, each line is a text that is followed by one of these, or by a CRLF.
inline constexpr std::string_view kLineEndBytes("\n\0", 2);

// A few good clues to a match of any of `branches`, the likely best first; none if one can be
// empty.
std::vector<Clue> FindClues(const Patterns& patterns, std::span<const Branch> branches,
                            bool by_line_end);

// All the clues to one rule of a set. Of those to each alternative, it takes the one of least
// `cost`.
using ClueCost = float (*)(const Clue&);
std::vector<Clue> FindRuleClues(const Patterns& patterns, NodeId root, const Sample& sample,
                                const GramCounts& grams, size_t max_factors, ClueCost cost);

}  // namespace criba::detail
