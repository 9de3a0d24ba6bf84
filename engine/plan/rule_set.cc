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

template <class Sieve>
size_t CountCandidates(const std::vector<Sieve>& sieves, const Sample& sample) {
  size_t count = 0;
  Candidates candidates;
  for (const Sieve& sieve : sieves) {
    for (const std::string_view slice : sample.slices()) {
      for (candidates.Begin(slice); candidates.Refill(sieve, 0);) {
        count += candidates.TakeRest().size();
      }
    }
  }
  return count;
}

}  // namespace

RuleSet::RuleSet(const Patterns& patterns, std::span<const Branch> rules, const Sample& sample,
                 size_t max_reach)
    : patterns_(patterns),
      branches_(rules),
      max_reach_(max_reach),
      any_names_cr_(std::ranges::any_of(patterns.expr().patterns, &Pattern::names_cr)),
      rules_(rules.size()) {
  const Expr& expr = patterns.expr();
  const bool sieved = patterns.options().engine == Engine::kAuto;
  std::vector<uint32_t> rest;
  std::optional<GramCounts> grams;
  for (uint32_t rule = 0; rule < rules.size(); ++rule) {
    const NodeId root = rules[rule].root;
    // There may be a million of these, and they need no thought.
    if (sieved && expr.op(root) == Op::kLiteral &&
        expr.text(root).size() <= FactorList::kMaxLength) {
      factors_.Add(expr.text(root));
      rule_of_factor_.push_back(rule);
      rules_[rule].proof.of = Proof::Of::kSpan;
    } else if (const auto clue = sieved ? ChooseClue(rule, sample, grams) : std::nullopt) {
      AddClue(rule, *clue);
    } else {
      rest.push_back(rule);
      ++rest_size_;
    }
  }
  MakeRest(rest);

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
                                        std::optional<GramCounts>& grams) const {
  if (!grams) grams.emplace(sample);
  std::optional<Clue> clue =
      FindRuleClue(patterns_, branches_[rule].root, sample, *grams, max_reach_);
  if (!clue) return clue;
  const float cost = clue->hit_rate * clue->hit_cost;
  const bool may_have_pass = sample.size() > 0 && rest_size_ < kMaxOwnPasses;
  if (cost > (may_have_pass ? kOwnPassCost : kMaxHitsCost) &&
      (may_have_pass || clue->proof.of != Proof::Of::kSpan)) {
    clue.reset();
  }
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
    witnesses_.emplace_back(*clue.witness);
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
    if (tier.gram == 0) {
      for (const ProbeSieve& sieve : ProbePasses(factors_, tier.factors, sample)) {
        probe_sieves_.push_back(sieve);
      }
    } else {
      std::vector<uint32_t> crowded;
      gram_sieves_.emplace_back(factors_, tier.factors, tier.gram, tier.stride, sample,
                                tier.stride > 1 ? &crowded : nullptr);
      if (crowded.empty()) continue;
      gram_sieves_.emplace_back(factors_, crowded, std::min<size_t>(8, tier.gram + tier.stride - 1),
                                1, sample);
    }
  }
  const auto reach_into = [this](const auto& sieve) {
    max_candidate_offset_ = std::max(max_candidate_offset_, sieve.max_offset());
  };
  std::ranges::for_each(gram_sieves_, reach_into);
  std::ranges::for_each(probe_sieves_, reach_into);
  const size_t candidates =
      CountCandidates(gram_sieves_, sample) + CountCandidates(probe_sieves_, sample);
  candidate_rate_ = static_cast<float>(candidates) / static_cast<float>(sample.size() + 1);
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
