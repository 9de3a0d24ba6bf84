#include "engine/plan/plan.h"

#include <algorithm>
#include <utility>

#include "engine/plan/core.h"
#include "engine/plan/split.h"

namespace criba::detail {
namespace {

// A DFA for more rules than this is likely to thrash.
constexpr size_t kMaxRulesInOneDfa = 400;
// A few dozen words fit one sieve whose hits come in order, and so need no heap.
constexpr size_t kMaxWords = 40;
// Matches that are shorter or denser than this come faster from one DFA than through the rules'
// heap.
constexpr size_t kMinSparseMatch = 6;
constexpr float kMaxCandidateRate = 0.1F;
// Bit streams that take more work than this are slower than a sieve and a few small passes.
constexpr size_t kMaxStreamWork = 160;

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

bool Plan::IsFewWords(const RuleSet& rules) const {
  return pattern_count() == 1 && rules.factors().size() <= kMaxWords && rules.all_proved();
}

bool Plan::Prefers(const RuleSet& rules) const {
  if (!may_prefer_rules_ || IsFewWords(rules) || rules.rest_size() == rules.size()) return false;
  if (rules.size() > kMaxRulesInOneDfa) return true;
  const auto is_sparse = [](const Program& rest) {
    return rest.tree().shape.min >= kMinSparseMatch;
  };
  return rules.candidate_rate() <= kMaxCandidateRate && 4 * rules.rest_size() <= rules.size() &&
         std::ranges::all_of(rules.rest(), is_sparse);
}

bool Plan::CoreIsSlow() const {
  const std::vector<Trail>& trails = core().trails(true);
  if (!trails.empty() && trails[0].proof.of != Proof::Of::kNothing) return false;
  const auto streams = core().CompileStreams(LineEnds());
  return !streams || streams->work() > kMaxStreamWork;
}

// A line needs only its first hit and no heap, so here rules serve far more sets.
bool Plan::PrefersRulesForLines(std::string_view buffer) const {
  if (rules_.size() < 2 || patterns_.options().engine != Engine::kAuto) return false;
  if (!may_prefer_rules_ &&
      (buffer.size() < Sample::kMinText || !core_is_slow_.Get([&] { return CoreIsSlow(); }))) {
    return false;
  }
  const RuleSet& set = rules(buffer);
  if (IsFewWords(set)) return false;
  return set.rest_size() <= RuleSet::kMaxScatteredRest ||
         (set.size() > kMaxRulesInOneDfa && set.rest_size() < set.size());
}

}  // namespace criba::detail
