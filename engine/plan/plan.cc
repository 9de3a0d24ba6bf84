#include "engine/plan/plan.h"

#include <algorithm>
#include <utility>

#include "engine/plan/core.h"

namespace criba::detail {
namespace {

// With fewer, one sieve has a bucket or so for each, and one program checks a hit as fast.
constexpr size_t kMinRules = 17;
// Where some rules have no factor, and so a DFA must read everything, it may as well have them all.
constexpr size_t kMaxRulesInOneDfa = 400;
constexpr size_t kMaxWords = 40;
// Each rule gets a copy of what stands around its alternation.
constexpr size_t kMaxContext = 16;

bool HasOneParse(const Expr& expr, NodeId node) {
  return expr.op(node) == Op::kLook || expr.op(node) == Op::kLiteral || expr.op(node) == Op::kClass;
}

// If the first choice that a match of `node` makes is among many alternatives, returns `node` with
// each of them in turn in place of the choice; otherwise nothing.
std::vector<NodeId> SplitAlternatives(Expr& expr, NodeId node) {
  std::vector<NodeId> split;
  if (expr.op(node) == Op::kAlternate && expr.children(node).size() >= kMinRules) {
    split.assign(expr.children(node).begin(), expr.children(node).end());
  } else if (expr.op(node) == Op::kGroup) {
    split = SplitAlternatives(expr, expr.child(node));
    for (NodeId& one : split) one = expr.AddGroup(one, expr.group(node));
  } else if (expr.op(node) == Op::kConcat && expr.children(node).size() <= kMaxContext) {
    const auto children = expr.children(node);
    const auto index =
        std::ranges::find_if_not(children, [&](NodeId part) { return HasOneParse(expr, part); }) -
        children.begin();
    if (index == std::ssize(children) || expr.op(children[index]) == Op::kRepeat) return split;
    std::vector<NodeId> parts(children.begin(), children.end());
    split = SplitAlternatives(expr, parts[index]);
    for (NodeId& one : split) {
      parts[index] = one;
      one = expr.AddConcat(parts);
    }
  }
  return split;
}

std::vector<Branch> SplitIntoRules(Expr& expr, const Options& options) {
  std::vector<Branch> rules;
  rules.reserve(expr.patterns.size());
  for (uint32_t pattern = 0; pattern < expr.patterns.size(); ++pattern) {
    const NodeId root = expr.patterns[pattern].root;
    const size_t before = rules.size();
    if (options.engine == Engine::kAuto) {
      for (const NodeId one : SplitAlternatives(expr, root)) rules.push_back({one, pattern});
    }
    if (rules.size() == before) rules.push_back({root, pattern});
  }
  return rules;
}

// None if no pattern is more than its core.
std::vector<Branch> FindCores(Expr& expr, const Options& options) {
  std::vector<Branch> cores;
  if (options.engine != Engine::kAuto || expr.patterns.size() > kMaxRulesInOneDfa) return cores;
  bool any_smaller = false;
  cores.reserve(expr.patterns.size());
  for (uint32_t pattern = 0; pattern < expr.patterns.size(); ++pattern) {
    cores.push_back({CoreOf(expr, expr.patterns[pattern].root), pattern});
    any_smaller |= cores.back().root != expr.patterns[pattern].root;
  }
  if (!any_smaller) cores.clear();
  return cores;
}

}  // namespace

Plan::Plan(Expr expr, const Options& options)
    : rules_(SplitIntoRules(expr, options)),
      cores_(FindCores(expr, options)),
      patterns_(std::move(expr), options),
      may_prefer_rules_(options.engine == Engine::kAuto && rules_.size() >= kMinRules),
      mixes_cr_(std::ranges::any_of(patterns_.expr().patterns, [this](const Pattern& other) {
        return other.names_cr != pattern(0).names_cr;
      })) {}

const Program& Plan::whole() const {
  return whole_.Get([&] {
    std::vector<Branch> branches(pattern_count());
    for (uint32_t i = 0; i < branches.size(); ++i) branches[i] = {pattern(i).root, i};
    return Program(patterns_, std::move(branches));
  });
}

const Program& Plan::core() const {
  if (cores_.empty()) return whole();
  const Program& core = core_.Get([&] { return Program(patterns_, cores_); });
  // An empty match may not split a character, though the longer one that it is the core of may.
  return core.tree().shape.min > 0 ? core : whole();
}

const Program& Plan::program_of(size_t pattern) const {
  if (pattern_count() == 1) return whole();
  const auto& programs = programs_.Get([&] { return std::vector<Lazy<Program>>(pattern_count()); });
  return programs[pattern].Get([&] {
    return Program(patterns_, {{this->pattern(pattern).root, static_cast<uint32_t>(pattern)}});
  });
}

const RuleSet& Plan::rules(std::string_view text) const {
  const bool sampled = text.size() >= Sample::kMinText || rule_sets_[1].built();
  return rule_sets_[sampled ? 1 : 0].Get([&] { return RuleSet(patterns_, rules_, Sample(text)); });
}

const RuleSet& Plan::stream_rules() const {
  return stream_rules_.Get([&] { return RuleSet(patterns_, rules_, Sample({}), kMaxStreamReach); });
}

bool Plan::Prefers(const RuleSet& rules) const {
  // A few dozen words fit one sieve whose hits come in order, and so need no heap.
  bool few_words = pattern_count() == 1 && rules.factors().size() <= kMaxWords;
  for (size_t rule = 0; few_words && rule < rules.size(); ++rule) {
    few_words = rules.proof(rule).of != Proof::Of::kNothing;
  }
  if (few_words) return false;
  return may_prefer_rules_ && (rules.rest_size() == 0 || (rules.size() > kMaxRulesInOneDfa &&
                                                          rules.rest_size() < rules.size()));
}

}  // namespace criba::detail
