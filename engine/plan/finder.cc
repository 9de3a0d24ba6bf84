#include "engine/plan/finder.h"

#include <algorithm>

#include "engine/plan/explain.h"

namespace criba::detail {
namespace {

// About what choosing the clues and sieves of a set takes, for each rule.
constexpr Picos kRetuningCost = 2'000'000;

Input Clamped(const Input& input) {
  Input clamped = std::string_view(input.text.data(), input.text.size());
  clamped.window = {input.window.start, std::min(input.window.end, input.text.size())};
  clamped.anchored = input.anchored;
  return clamped;
}

bool IsVoid(const Input& input) { return input.window.start > input.window.end; }

std::string_view WindowOf(const Input& input) {
  return {input.text.data() + input.window.start, input.window.size()};
}

}  // namespace

Finder::Finder(const Plan& plan) : plan_(plan) {
  workspace_.budget.limit = plan.patterns().options().memory_budget;
}

void Finder::MakeCore() {
  if (&plan_.core() != &plan_.whole()) {
    own_core_ = std::make_unique<Searcher>(plan_.core(), workspace_);
  }
  core_ = own_core_ != nullptr ? own_core_.get() : &whole();
}

Searcher& Finder::searcher_of(size_t pattern) {
  if (plan_.pattern_count() == 1) return whole();
  if (searchers_.empty()) searchers_.resize(plan_.pattern_count());
  std::unique_ptr<Searcher>& searcher = searchers_[pattern];
  if (searcher == nullptr) {
    searcher = std::make_unique<Searcher>(plan_.program_of(pattern), workspace_);
  }
  return *searcher;
}

// Short texts together make a sample, once sieves that were made from a guess have cost too much.
std::string_view Finder::SampleFrom(std::string_view text) {
  if (rules_.empty() || text.size() >= Sample::kMinText) return text;
  const RuleHits& hits = rules_.back()->hits;
  if (hits.rules().sampled() ||
      hits.following_cost() < kRetuningCost * static_cast<Picos>(hits.rules().size())) {
    return text;
  }
  short_texts_.append(text).push_back('\n');
  return short_texts_.size() >= 2 * Sample::kMinText ? short_texts_ : text;
}

Finder::Rules& Finder::rules(std::string_view text) {
  const RuleSet& set = plan_.rules(SampleFrom(text));
  // Searchers for an earlier set stay, because the budget knows their caches.
  if (rules_.empty() || &rules_.back()->hits.rules() != &set) {
    rules_.push_back(std::make_unique<Rules>(set, plan_, workspace_));
  }
  return *rules_.back();
}

void Finder::RulesToPatterns(const RuleSet& set, std::vector<size_t>& rules) {
  for (size_t& rule : rules) rule = set.pattern(rule);
  std::sort(rules.begin(), rules.end());
  rules.erase(std::unique(rules.begin(), rules.end()), rules.end());
}

// Gives up if the sieves are to search `input`, which is not anchored.
inline Verdict Finder::TryRelay(Rules& rules, const Input& input, std::vector<size_t>* patterns) {
  const bool by_dfa = rules.relay.on_dfa() && input.window.size() == input.text.size();
  const Verdict verdict = by_dfa ? rules.relay.Search(input.text, patterns) : Verdict::kGaveUp;
  if (verdict == Verdict::kGaveUp) rules.relay.SievesRead(input.window.size());
  return verdict;
}

bool Finder::TestInFull(const Input& any_input) {
  const Input input = Clamped(any_input);
  if (IsVoid(input)) return false;
  if (Rules* by_rules = PreferredRules(WindowOf(input))) {
    if (!input.anchored) {
      const Verdict verdict = TryRelay(*by_rules, input, nullptr);
      return verdict == Verdict::kGaveUp ? by_rules->searcher.Test(input)
                                         : verdict == Verdict::kFound;
    }
    Match match;
    Begin(input, input.window.start);
    return Next(match, nullptr);
  }
  screen_ = input.anchored ? &whole() : &core();
  if (!input.anchored && screen_->can_screen()) short_core_.Adopt(screen_->program());
  return screen_->Test(input);
}

std::optional<size_t> Finder::Cover(const Input& any_input, std::vector<Span>* groups) {
  Input input = Clamped(any_input);
  if (IsVoid(input)) return std::nullopt;
  if (Rules* by_rules = PreferredRules(WindowOf(input))) {
    input.anchored = false;
    by_rules->searcher.Which(input, matching_);
    std::sort(matching_.begin(), matching_.end());
    for (const size_t rule : matching_) {
      const size_t pattern = by_rules->hits.rules().pattern(rule);
      Searcher& searcher = by_rules->hits.member(rule).searcher;
      if (searcher.Cover(input.text, input.window, SizedFor(pattern, groups))) return pattern;
    }
    return std::nullopt;
  }
  const bool single = plan_.pattern_count() == 1;
  if (!whole().Cover(input.text, input.window, single ? SizedFor(0, groups) : GroupSpans())) {
    return std::nullopt;
  }
  const Outcome& outcome = whole().outcome();
  if (!single && groups != nullptr) {
    FindGroups(input.text, {outcome.start, outcome.end, outcome.label}, *groups);
  }
  return outcome.label;
}

void Finder::Which(const Input& any_input, std::vector<size_t>& patterns) {
  Input input = Clamped(any_input);
  patterns.clear();
  if (IsVoid(input)) return;
  if (plan_.pattern_count() == 1) {
    if (Test(input)) patterns.push_back(0);
    return;
  }
  const bool anchored = std::exchange(input.anchored, false);
  Rules& by_rules = rules(WindowOf(input));
  if (!anchored && TryRelay(by_rules, input, &patterns) != Verdict::kGaveUp) return;
  by_rules.searcher.Which(input, patterns);
  if (anchored) {
    std::erase_if(patterns, [&](size_t rule) {
      return !by_rules.hits.member(rule).searcher.Test(input.Anchored());
    });
  }
  RulesToPatterns(by_rules.hits.rules(), patterns);
}

void Finder::FindEach(const Input& any_input, std::vector<Match>& matches) {
  const Input input = Clamped(any_input);
  matches.clear();
  if (plan_.pattern_count() == 1) {
    Begin(input);
    if (Match match; Next(match, nullptr)) matches.push_back(match);
    return;
  }
  Which(input, matching_);
  for (const size_t pattern : matching_) {
    Searcher& searcher = searcher_of(pattern);
    searcher.Begin(input);
    searcher.Find(input.window.start, {});
    matches.push_back({searcher.outcome().start, searcher.outcome().end, pattern});
  }
}

void Finder::FindGroups(std::string_view text, const Match& match, std::vector<Span>& groups) {
  const GroupSpans spans = SizedFor(match.pattern, &groups);
  spans[0] = {match.start, match.end};
  if (spans.size() > 1) searcher_of(match.pattern).Cover(text, spans[0], spans);
}

void Finder::BeginInFull() {
  if (from_ > last_start_) return;
  iterating_rules_ = PreferredRules(text_.substr(from_, end_ - from_));
  if (iterating_rules_ != nullptr) return BeginByRules();
  HandToWhole(from_);
  const Tree& tree = whole_->program().tree();
  if (tree.shape.starts_text) last_start_ = 0;
  if (whole_->can_screen() && !tree.longest && plan_.pattern_count() == 1) {
    short_whole_.Adopt(whole_->program());
  }
}

void Finder::BeginByRules() {
  DfaRelay& relay = iterating_rules_->relay;
  const size_t size = end_ - from_;
  if (size >= DfaRelay::kLegBytes) {
    relay.DisregardLeg();
  } else if (relay.on_dfa() && size == text_.size() && !anchored_ && relay.RulesOut(text_)) {
    from_ = last_start_ + 1;
    return;
  } else {
    relay.SievesRead(size);
  }
  iterating_rules_->searcher.Begin(InputFrom(from_), last_start_);
}

// What is left of the iteration.
Input Finder::InputFrom(size_t from) const {
  Input rest = Input(text_).Within(from, end_);
  rest.anchored = anchored_;
  return rest;
}

void Finder::HandToWhole(size_t from) {
  iterating_short_ = false;
  iterating_rules_ = nullptr;
  screen_ = &whole();
  screen_->Begin(InputFrom(from), last_start_);
}

// If the rules give up, hands the iteration over to whole().
const Outcome* Finder::FindByRules(size_t from, std::vector<Span>* groups) {
  Outcome& outcome = outcome_;
  const Verdict verdict = iterating_rules_->searcher.Find(from, outcome);
  if (verdict == Verdict::kGaveUp) {
    workspace_.paths.Note(Path::kRulesGiveUp);
    HandToWhole(from);
  }
  if (verdict != Verdict::kFound) return nullptr;
  RuleHits& hits = iterating_rules_->hits;
  const uint32_t rule = std::exchange(outcome.label, hits.rules().pattern(outcome.label));
  const GroupSpans spans = SizedFor(outcome.label, groups);
  if (!spans.empty()) spans[0] = {outcome.start, outcome.end};
  if (spans.size() > 1) hits.member(rule).searcher.Cover(text_, spans[0], spans);
  return &outcome;
}

const Outcome* Finder::FindInFull(size_t from, std::vector<Span>* groups) {
  if (iterating_rules_ != nullptr) {
    const Outcome* outcome = FindByRules(from, groups);
    if (iterating_rules_ != nullptr) return outcome;
  }
  const bool in_one_pass = groups == nullptr || plan_.pattern_count() == 1;
  if (!whole_->Find(from, in_one_pass ? SizedFor(0, groups) : GroupSpans())) return nullptr;
  const Outcome& outcome = whole_->outcome();
  if (!in_one_pass) FindGroups(text_, {outcome.start, outcome.end, outcome.label}, *groups);
  return &outcome;
}

size_t Finder::Fill(std::span<Match> matches) {
  if (from_ > last_start_) return 0;
  size_t count = 0;
  if (iterating_short_ || iterating_rules_ != nullptr || whole_->program().tree().shape.min == 0) {
    while (count < matches.size() && Next(matches[count], nullptr)) ++count;
    return count;
  }
  count = whole_->Fill(from_, matches);
  while (count > 0 && matches[count - 1].start > last_start_) --count;
  if (count < matches.size()) from_ = last_start_ + 1;
  return count;
}

std::string Finder::Explain(std::string_view sample) {
  if (const Rules* by_rules = PreferredRules(sample)) return DescribeRules(by_rules->hits.rules());
  return Shortcuts(plan_.whole(), std::nullopt).Explain(sample);
}

}  // namespace criba::detail
