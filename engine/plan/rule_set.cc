#include "engine/plan/rule_set.h"

#include <algorithm>

#include "engine/plan/tiers.h"

namespace criba::detail {
namespace {

// A rule whose hits would cost more than this, in nanoseconds for each byte, joins the rest.
constexpr float kMaxHitsCost = 1;

}  // namespace

RuleSet::RuleSet(const Patterns& patterns, std::span<const Branch> rules, const Sample& sample,
                 size_t max_reach)
    : patterns_(patterns),
      branches_(rules),
      max_reach_(max_reach),
      any_names_cr_(std::ranges::any_of(patterns.expr().patterns, &Pattern::names_cr)),
      rules_(rules.size()) {
  std::array<std::vector<Branch>, 2> rest;
  std::optional<GramCounts> grams;
  for (uint32_t rule = 0; rule < rules.size(); ++rule) {
    if (patterns.options().engine == Engine::kAuto && AddFactors(rule, sample, grams)) continue;
    rest[names_cr(rule) ? 1 : 0].push_back({rules[rule].root, rule});
    ++rest_size_;
  }
  for (size_t i = 0; i < rest.size(); ++i) {
    if (!rest[i].empty()) rest_[i] = std::make_unique<Program>(patterns, std::move(rest[i]));
  }

  ByteSet unbounded;
  for (const Reach& reach : reaches_) {
    if (reach.total().max == kNoLimit) {
      unbounded |= reach.total().bytes;
    } else {
      bounded_reach_ = std::max(bounded_reach_, reach.total().max);
    }
  }
  unbounded_reach_ = ByteClass(unbounded);
  for (size_t i = 0; i < factors_.size(); ++i)
    max_factor_length_ = std::max(max_factor_length_, factors_.length(i));
  MakeSieves(sample);
}

bool RuleSet::AddFactors(uint32_t rule, const Sample& sample, std::optional<GramCounts>& grams) {
  const Expr& expr = patterns_.expr();
  const NodeId root = branches_[rule].root;
  // There may be a million of these, and they need no thought.
  if (expr.op(root) == Op::kLiteral && expr.text(root).size() <= FactorList::kMaxLength) {
    factors_.Add(expr.text(root));
    rule_of_factor_.push_back(rule);
    rules_[rule].proof.of = Proof::Of::kSpan;
    return true;
  }
  if (!grams) grams.emplace(sample);
  const std::optional<Clue> clue = FindRuleClue(patterns_, root, sample, *grams, max_reach_);
  if (!clue) return false;
  const bool proves = clue->proof.of == Proof::Of::kSpan;
  if (!proves && clue->hit_rate * clue->hit_cost > kMaxHitsCost) return false;
  for (const Factor& factor : clue->factors) {
    factors_.Add(factor);
    rule_of_factor_.push_back(rule);
  }
  rules_[rule].proof = clue->proof;
  // A stream's text may not have come as far as the witness yet.
  if (clue->witness && max_reach_ == kNoLimit) {
    witnesses_.emplace_back(*clue->witness);
    rules_[rule].witness = static_cast<uint32_t>(witnesses_.size());
  }
  if (!clue->before.empty()) {
    rules_[rule].reach = static_cast<uint32_t>(reaches_.size());
    reaches_.emplace_back(clue->before);
    const std::vector<Stretch> to_test = ToTest(clue->before);
    if (to_test.size() < clue->before.size() || to_test[0].max < clue->before[0].max)
      reaches_.emplace_back(to_test);
    rules_[rule].reach_to_test = static_cast<uint32_t>(reaches_.size() - 1);
  }
  return true;
}

void RuleSet::MakeSieves(const Sample& sample) {
  for (const Tier& tier : SortIntoTiers(factors_)) {
    if (tier.gram == 0) {
      for (const ProbeSieve& sieve : ProbePasses(factors_, tier.factors, sample))
        probe_sieves_.push_back(sieve);
    } else {
      std::vector<uint32_t> crowded;
      gram_sieves_.emplace_back(factors_, tier.factors, tier.gram, tier.stride, sample,
                                tier.stride > 1 ? &crowded : nullptr);
      if (crowded.empty()) continue;
      gram_sieves_.emplace_back(factors_, crowded, std::min<size_t>(8, tier.gram + tier.stride - 1),
                                1, sample);
    }
  }
  for (const GramSieve& sieve : gram_sieves_)
    max_gram_offset_ = std::max(max_gram_offset_, sieve.max_offset());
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
  return std::max(start + bounded_reach_, run_end) + max_gram_offset_;
}

}  // namespace criba::detail
