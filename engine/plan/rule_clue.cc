#include "engine/plan/rule_clue.h"

#include <algorithm>
#include <array>
#include <functional>
#include <string_view>
#include <utility>

#include "engine/sieve/gram_sieve.h"

namespace criba::detail {
namespace {

constexpr size_t kMaxRuleFactors = 16;
// What each rule that already has a factor adds for each byte. Rules describe the text that they
// are for, so a phrase that many hold is likely to be common in it. This makes a rule prefer a rare
// word of four letters to a phrase that two others have.
constexpr float kSharingCost = 0.002F;

// What a clue adds to the time of a sieve that has other factors too, for each byte of text. Short
// factors need slower scans.
float MarginalCost(const Clue& clue) {
  constexpr std::array kCostByLength = {0.1F,   0.1F,   0.1F,   0.05F,  0.004F, 0.002F,
                                        0.002F, 0.001F, 0.001F, 0.001F, 0.001F, 0.0005F};
  float cost = clue.HitsCost();
  for (const Factor& factor : clue.factors) {
    cost += kCostByLength[GramSieve::UsableLength(factor, kCostByLength.size() - 1)];
  }
  return cost;
}

size_t HashOf(const Factor& factor) {
  return std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(factor.data()), factor.size() * sizeof(ByteSet)});
}

// The clue that is all of a rule, if that is a string in either case or as a whole word. There may
// be a million of those, and they need no thought.
std::optional<Clue> SpellOut(const Patterns& patterns, NodeId root) {
  const Expr& expr = patterns.expr();
  if (expr.op(root) != Op::kConcat) return std::nullopt;
  std::span<const NodeId> parts = expr.children(root);
  Clue clue;
  for (; !parts.empty() && expr.op(parts.front()) == Op::kLook; parts = parts.subspan(1)) {
    clue.proof.looks_before |= Bit(expr.look(parts.front()));
  }
  for (; !parts.empty() && expr.op(parts.back()) == Op::kLook;
       parts = parts.first(parts.size() - 1)) {
    clue.proof.looks_after |= Bit(expr.look(parts.back()));
  }
  const auto is_plain = [&](NodeId part) {
    return expr.op(part) == Op::kLiteral ||
           (expr.op(part) == Op::kClass &&
            patterns.char_class(part).narrow.set.Folded().size() == 1);
  };
  if (parts.empty() || !std::ranges::all_of(parts, is_plain)) return std::nullopt;
  Spelling spelling(patterns, kMaxRuleFactors, FactorList::kMaxLength);
  for (const NodeId part : parts) spelling.Append(part, {1, 1});
  if (!spelling.exact) return std::nullopt;
  clue.factors = std::move(spelling.open);
  clue.proof.of = ProofOfExact(clue.factors);
  return clue;
}

}  // namespace

void FactorUses::Add(const Clue& clue) {
  for (const Factor& factor : clue.factors) ++by_hash_[HashOf(factor)];
}

size_t FactorUses::Count(const Clue& clue) const {
  if (by_hash_.empty()) return 0;
  size_t count = 0;
  for (const Factor& factor : clue.factors) {
    const auto known = by_hash_.find(HashOf(factor));
    if (known != by_hash_.end()) count += known->second;
  }
  return count;
}

std::optional<Clue> FindRuleClue(const Patterns& patterns, NodeId root, const Sample& sample,
                                 const GramCounts& grams, const FactorUses& uses,
                                 size_t max_reach) {
  if (std::optional<Clue> clue = SpellOut(patterns, root)) return clue;
  std::vector<Clue> clues =
      FindRuleClues(patterns, root, sample, grams, kMaxRuleFactors, MarginalCost);
  if (max_reach != kNoLimit) {
    std::erase_if(clues,
                  [&](const Clue& clue) { return Total(ToTest(clue.before)).max > max_reach; });
  }
  Clue* best = nullptr;
  float least = 0;
  for (Clue& clue : clues) {
    float cost = MarginalCost(clue);
    if (best != nullptr && cost >= least) continue;
    cost += kSharingCost * static_cast<float>(uses.Count(clue));
    if (best != nullptr && cost >= least) continue;
    best = &clue;
    least = cost;
  }
  if (best == nullptr) return std::nullopt;
  return std::move(*best);
}

}  // namespace criba::detail
