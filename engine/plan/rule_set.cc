#include "engine/plan/rule_set.h"

#include <algorithm>

#include "engine/plan/tiers.h"

namespace criba::detail {
namespace {

// A rule whose hits would cost more than this, in nanoseconds for each byte, joins the rest.
constexpr float kMaxHitsCost = 1;
// A pass of bit streams costs less than this, so the first few rules that cost more join it too.
constexpr float kOwnPassCost = 0.2F;
constexpr size_t kMaxOwnPasses = 8;
// This many passes take about as long as one of a DFA that does not thrash.
constexpr size_t kMaxPasses = 16;
// Where candidates are dense: of each, and of comparing it with one factor.
constexpr Picos kCandidateCost = 35'000;
constexpr Picos kComparisonCost = 5'000;

}  // namespace

RuleSet::RuleSet(const Patterns& patterns, std::span<const Branch> rules, const Sample& sample,
                 size_t max_reach)
    : patterns_(patterns),
      branches_(rules),
      max_reach_(max_reach),
      sampled_(sample.size() > 0),
      any_names_cr_(std::ranges::any_of(patterns.expr().patterns, &Pattern::names_cr)),
      rules_(rules.size()) {
  const Expr& expr = patterns.expr();
  const bool sieved = patterns.options().engine == Engine::kAuto;
  std::vector<uint32_t> rest;
  std::optional<GramCounts> grams;
  FactorUses uses;
  for (uint32_t rule = 0; rule < rules.size(); ++rule) {
    const NodeId root = rules[rule].root;
    // There may be a million of these, and they need no thought.
    if (sieved && expr.op(root) == Op::kLiteral &&
        expr.text(root).size() <= FactorList::kMaxLength) {
      factors_.Add(expr.text(root));
      rule_of_factor_.push_back(rule);
      rules_[rule].proof.of = Proof::Of::kSpan;
    } else if (const auto clue = sieved ? ChooseClue(rule, sample, grams, uses) : std::nullopt) {
      AddClue(rule, *clue);
    } else {
      rest.push_back(rule);
      ++rest_size_;
    }
  }
  MakeRest(rest);
  all_proved_ = std::ranges::none_of(
      rules_, [](const Rule& rule) { return rule.proof.of == Proof::Of::kNothing; });

  ByteSet unbounded;
  for (const Reach& reach : reaches_) {
    if (reach.total().max == kNoLimit) {
      unbounded |= reach.total().bytes;
    } else {
      bounded_reach_ = std::max(bounded_reach_, reach.total().max);
    }
  }
  unbounded_reach_ = ByteClass(unbounded);
  for (size_t i = 0; i < factors_.size(); ++i) {
    max_factor_length_ = std::max(max_factor_length_, factors_.length(i));
  }
  MakeSieves(sample);
}

// Nothing, for a rule that is better off among the rest.
std::optional<Clue> RuleSet::ChooseClue(uint32_t rule, const Sample& sample,
                                        std::optional<GramCounts>& grams, FactorUses& uses) const {
  if (!grams) grams.emplace(sample);
  std::optional<Clue> clue =
      FindRuleClue(patterns_, branches_[rule].root, sample, *grams, uses, max_reach_);
  if (!clue) return clue;
  const bool may_have_pass = sampled_ && rest_size_ < kMaxOwnPasses;
  if (may_have_pass && clue->HitsCost() > kOwnPassCost) return std::nullopt;
  // A DFA would do no better with a rule whose hits are its matches.
  if (clue->proof.of != Proof::Of::kSpan && clue->HitsCost() > kMaxHitsCost) return std::nullopt;
  // A sample shows which factors are common, and a rule that is a mere string has no choice.
  if (!sampled_ && clue->proof.of == Proof::Of::kNothing) uses.Add(*clue);
  return clue;
}

void RuleSet::AddClue(uint32_t rule, const Clue& clue) {
  for (const Factor& factor : clue.factors) {
    factors_.Add(factor);
    rule_of_factor_.push_back(rule);
  }
  rules_[rule].proof = clue.proof;
  // A stream's text may not have come as far as the witness yet.
  if (clue.witness && !for_streams()) {
    witnesses_.push_back(clue.witness->Build());
    rules_[rule].witness = static_cast<uint32_t>(witnesses_.size());
  }
  if (clue.before.empty()) return;
  rules_[rule].reach = static_cast<uint32_t>(reaches_.size());
  reaches_.emplace_back(clue.before);
  const std::vector<Stretch> to_test = ToTest(clue.before);
  if (to_test.size() < clue.before.size() || to_test[0].max < clue.before[0].max) {
    reaches_.emplace_back(to_test);
  }
  rules_[rule].reach_to_test = static_cast<uint32_t>(reaches_.size() - 1);
}

// Streams and forced engines have only DFAs, of which one is cheapest.
void RuleSet::MakeRest(std::span<const uint32_t> rules) {
  const bool scattered = patterns_.options().engine == Engine::kAuto && !for_streams() &&
                         rules.size() <= kMaxScatteredRest;
  const size_t group_size = scattered ? (rules.size() + kMaxPasses - 1) / kMaxPasses : rules.size();
  for (const bool with_cr : {false, true}) {
    std::vector<Branch> group;
    for (const uint32_t rule : rules) {
      if (names_cr(rule) == with_cr) group.push_back({branches_[rule].root, rule});
      if (group.size() == group_size) rest_.emplace_back(patterns_, std::exchange(group, {}));
    }
    if (!group.empty()) rest_.emplace_back(patterns_, std::move(group));
  }
}

void RuleSet::MakeSieves(const Sample& sample) {
  for (const Tier& tier : SortIntoTiers(factors_)) {
    if (tier.paired_gram != 0) {
      GramSieve& sieve =
          gram_sieves_.emplace_back(factors_, tier.factors, tier.paired_gram, 1, sample);
      if (sieve.FilterByPairs(sample)) continue;
      gram_sieves_.pop_back();
    }
    if (tier.gram == 0) {
      for (const ProbeSieve& sieve : ProbePasses(factors_, tier.factors, sample)) {
        probe_sieves_.push_back(sieve);
      }
    } else {
      std::vector<uint32_t> crowded;
      gram_sieves_.emplace_back(factors_, tier.factors, tier.gram, tier.stride, sample,
                                tier.stride > 1 ? &crowded : nullptr);
      if (crowded.empty()) continue;
      gram_sieves_.emplace_back(factors_, crowded,
                                std::clamp(size_t{8}, tier.gram, tier.gram + tier.stride - 1), 1,
                                sample);
    }
  }
  size_t candidates = 0;
  const auto account_for = [&](const auto& sieve) {
    max_candidate_offset_ = std::max(max_candidate_offset_, sieve.max_offset());
    ForEachBatch(sieve, sample.slices(), [&](std::string_view, Candidates& batch) {
      candidates += batch.TakeRest().size();
    });
  };
  std::ranges::for_each(gram_sieves_, account_for);
  std::ranges::for_each(probe_sieves_, account_for);
  candidate_rate_ = static_cast<float>(candidates) / static_cast<float>(sample.size() + 1);
  size_t sharers = 1;
  for (const GramSieve& sieve : gram_sieves_) sharers = std::max(sharers, sieve.sharers());
  candidate_cost_ = kCandidateCost + kComparisonCost * static_cast<Picos>(sharers);
}

const Program& RuleSet::program(size_t rule) const {
  const auto& programs = programs_.Get([&] { return std::vector<Lazy<Program>>(size()); });
  return programs[rule].Get([&] {
    return Program(patterns_, {{branches_[rule].root, static_cast<uint32_t>(rule)}});
  });
}

// `run_end` remembers a run of unbounded_reach_ between calls with rising starts.
size_t RuleSet::Horizon(std::string_view text, size_t start, size_t& run_end) const {
  if (start >= text.size()) return text.size();
  if (start >= run_end && !unbounded_reach_.set.empty()) {
    run_end = kernels::Active().skip(unbounded_reach_, text, start);
  }
  return std::max(start + bounded_reach_, run_end) + max_candidate_offset_;
}

}  // namespace criba::detail
