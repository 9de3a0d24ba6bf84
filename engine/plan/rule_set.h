// Many rules behind common sieves.
//
// Each rule's best factors go into the sieves, and a hit checks only its own rule, whose program is
// built at first need. The rules that have no good factor, "the rest", are searched for on their
// own if they are few, since bit streams then take them far faster than one DFA; or else together.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "engine/match/query.h"
#include "engine/plan/program.h"
#include "engine/plan/rule_clue.h"
#include "engine/sieve/gram_sieve.h"
#include "engine/sieve/probe_sieve.h"

namespace criba::detail {

class RuleSet {
 public:
  struct Rule {
    Proof proof;
    uint32_t reach = 0;
    uint32_t reach_to_test = 0;
    uint32_t witness = 0;  // One more than its index, or 0.
  };

  // A rule's label is its pattern. The labels in this set's programs are the numbers of rules.
  // No factor is taken that can be more than `max_reach` bytes into a match.
  RuleSet(const Patterns& patterns, std::span<const Branch> rules, const Sample& sample,
          size_t max_reach = kNoLimit);
  RuleSet(const RuleSet&) = delete;
  RuleSet& operator=(const RuleSet&) = delete;

  [[nodiscard]] size_t size() const { return branches_.size(); }
  [[nodiscard]] uint32_t pattern(size_t rule) const { return branches_[rule].label; }
  [[nodiscard]] bool names_cr(size_t rule) const {
    return any_names_cr_ && patterns_.expr().patterns[pattern(rule)].names_cr;
  }
  [[nodiscard]] const Proof& proof(size_t rule) const { return rules_[rule].proof; }
  // Whether every rule's hits are matches.
  [[nodiscard]] bool all_proved() const { return all_proved_; }
  [[nodiscard]] const Reach& reach(size_t rule) const { return reaches_[rules_[rule].reach]; }
  [[nodiscard]] const Reach& reach_to_test(size_t rule) const {
    return reaches_[rules_[rule].reach_to_test];
  }
  // False only if no match of `rule` in `text` has its factor at `at`.
  [[nodiscard]] bool Allows(size_t rule, std::string_view text, size_t at) const {
    if (rules_[rule].witness == 0) return true;
    uint32_t position = 0;
    return kernels::Active().keep_witnessed(witnesses_[rules_[rule].witness - 1], text.substr(at),
                                            {&position, 1}) == 1;
  }
  [[nodiscard]] const Program& program(size_t rule) const;
  // For the assertions of proofs.
  [[nodiscard]] Units units() const {
    return {Encoding::kMixed, patterns_.options().match_invalid_utf8};
  }

  [[nodiscard]] const FactorList& factors() const { return factors_; }
  [[nodiscard]] size_t max_factor_length() const { return max_factor_length_; }
  [[nodiscard]] uint32_t rule_of(size_t factor) const { return rule_of_factor_[factor]; }
  [[nodiscard]] const std::vector<GramSieve>& gram_sieves() const { return gram_sieves_; }
  [[nodiscard]] const std::vector<ProbeSieve>& probe_sieves() const { return probe_sieves_; }

  // No match that starts at `start` or earlier has its candidate later than this.
  [[nodiscard]] size_t Horizon(std::string_view text, size_t start, size_t& run_end) const;

  // The programs of the rest. All the rules of one name CR, or none does.
  [[nodiscard]] const std::deque<Program>& rest() const { return rest_; }
  [[nodiscard]] size_t rest_size() const { return rest_size_; }
  [[nodiscard]] bool sampled() const { return sampled_; }
  // The candidates for each byte of the sample, if there was one.
  [[nodiscard]] float candidate_rate() const { return candidate_rate_; }
  // Comparing a candidate with the factors that it could be for.
  [[nodiscard]] Picos candidate_cost() const { return candidate_cost_; }

  // Up to this many of the rest are taken a few at a time.
  static constexpr size_t kMaxScatteredRest = 64;

 private:
  std::optional<Clue> ChooseClue(uint32_t rule, const Sample& sample,
                                 std::optional<GramCounts>& grams, FactorUses& uses) const;
  void AddClue(uint32_t rule, const Clue& clue);
  void MakeRest(std::span<const uint32_t> rules);
  void MakeSieves(const Sample& sample);
  [[nodiscard]] bool for_streams() const { return max_reach_ != kNoLimit; }

  const Patterns& patterns_;
  std::span<const Branch> branches_;
  size_t max_reach_;
  bool sampled_;
  size_t max_factor_length_ = 0;
  bool any_names_cr_ = false;
  bool all_proved_ = false;
  std::vector<Rule> rules_;
  std::vector<Reach> reaches_ = {{}};
  Lazy<std::vector<Lazy<Program>>> programs_;
  std::vector<kernels::Witness> witnesses_;
  FactorList factors_;
  std::vector<uint32_t> rule_of_factor_;
  std::vector<GramSieve> gram_sieves_;
  std::vector<ProbeSieve> probe_sieves_;
  // The longest reach that has a limit, and the bytes of those that have none.
  size_t bounded_reach_ = 0;
  ByteClass unbounded_reach_;
  size_t max_candidate_offset_ = 0;
  float candidate_rate_ = 0;
  Picos candidate_cost_ = 0;
  std::deque<Program> rest_;
  size_t rest_size_ = 0;
};

}  // namespace criba::detail
