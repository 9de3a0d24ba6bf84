// All that the threads share of one Regex, and the choice between its two forms: one program for
// everything, or a set of rules.
//
// Making a Plan does next to nothing. Each part is built when a search first needs it, so that a
// Regex pays only for the kinds of search that it is used for, and its sieves can suit the text.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

#include "engine/plan/program.h"
#include "engine/plan/rule_set.h"

namespace criba::detail {

class Plan {
 public:
  Plan(Expr expr, const Options& options);

  [[nodiscard]] const Patterns& patterns() const { return patterns_; }
  [[nodiscard]] size_t pattern_count() const { return patterns_.expr().patterns.size(); }
  [[nodiscard]] const Pattern& pattern(size_t i) const { return patterns_.expr().patterns[i]; }

  // Labelled by pattern.
  [[nodiscard]] const Program& whole() const;
  // For searches that are not anchored and ask only whether there is a match. It may be whole().
  [[nodiscard]] const Program& core() const;
  [[nodiscard]] const Program& program_of(size_t pattern) const;

  // The rules are the patterns, and the alternatives of those that have many. Their sieves are made
  // from a guess until a text comes that is long enough to sample, and from that one ever after.
  [[nodiscard]] const RuleSet& rules(std::string_view text) const;

  // The rules for streams, which can look back only this far before a factor.
  static constexpr size_t kMaxStreamReach = 128;
  [[nodiscard]] const RuleSet& stream_rules() const;

  // Whether rules can be better than whole() for searching a text; and whether these are.
  [[nodiscard]] bool may_prefer_rules() const { return may_prefer_rules_; }
  [[nodiscard]] bool Prefers(const RuleSet& rules) const;
  // Whether rules are better than core() for selecting lines from this buffer.
  [[nodiscard]] bool PrefersRulesForLines(std::string_view buffer) const;

  // Whether some patterns name CR and others do not, so that they see different lines.
  [[nodiscard]] bool mixes_cr() const { return mixes_cr_; }

 private:
  [[nodiscard]] bool IsFewWords(const RuleSet& rules) const;
  [[nodiscard]] bool CoreIsSlow() const;

  // These two come first, as finding them adds nodes to the Expr.
  std::vector<Branch> rules_;
  std::vector<Branch> cores_;
  Patterns patterns_;
  bool may_prefer_rules_;
  bool mixes_cr_;
  Lazy<Program> whole_;
  Lazy<Program> core_;
  Lazy<bool> core_is_slow_;
  Lazy<std::vector<Lazy<Program>>> programs_;
  std::array<Lazy<RuleSet>, 2> rule_sets_;
  Lazy<RuleSet> stream_rules_;
};

}  // namespace criba::detail
