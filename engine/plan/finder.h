// One thread's searches of texts with one Plan: every question that a Regex can be asked.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/plan/dfa_relay.h"
#include "engine/plan/plan.h"
#include "engine/plan/rule_line_searcher.h"
#include "engine/plan/rule_searcher.h"
#include "engine/plan/searcher.h"
#include "engine/plan/short_searcher.h"

namespace criba::detail {

// Inputs may have any window.
class Finder {
 public:
  // The searchers for one RuleSet.
  struct Rules {
    Rules(const RuleSet& set, const Plan& plan, Workspace& workspace)
        : hits(set, workspace),
          searcher(hits, plan.patterns().options().longest),
          lines(hits, searcher),
          relay(plan, hits, workspace),
          preferred(plan.Prefers(set)) {}

    RuleHits hits;
    RuleSearcher searcher;
    RuleLineSearcher lines;
    DfaRelay relay;
    bool preferred;
  };

  explicit Finder(const Plan& plan);

  // Whether a short input plainly has no match. This is only for speed: it costs a fraction of what
  // beginning a search does, and most lines of most texts do not match.
  bool Rejects(const Input& input) {
    const size_t size = input.window.end - input.window.start;
    if (size > ShortSearcher::kMaxText || input.window.end > input.text.size() ||
        screen_ == nullptr) {
      return false;
    }
    return screen_->Rejects({input.text.data() + input.window.start, size});
  }

  bool Test(const Input& input) {
    ShortSearcher& searcher = input.anchored ? short_whole_ : short_core_;
    const Verdict verdict =
        searcher.Begin(input) ? searcher.Find(input.window.start, {}, outcome_) : Verdict::kGaveUp;
    return verdict == Verdict::kGaveUp ? TestInFull(input) : verdict == Verdict::kFound;
  }
  // With `groups`, sets them for the pattern that it returns.
  std::optional<size_t> Cover(const Input& input, std::vector<Span>* groups);
  void Which(const Input& input, std::vector<size_t>& patterns);
  void FindEach(const Input& input, std::vector<Match>& matches);

  // Iteration over the matches that start by `last_start`. `after_match` says that the window
  // starts where a match has just ended.
  void Begin(const Input& input, size_t last_start = kNoLimit, bool after_match = false);
  bool Next(Match& match, std::vector<Span>* groups);
  // The next matches. Returns how many, which is all that fit unless there are no more.
  size_t Fill(std::span<Match> matches);
  void FindGroups(std::string_view text, const Match& match, std::vector<Span>& groups);

  std::string Explain(std::string_view sample);

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Statistics& statistics() const { return workspace_.budget.statistics; }

  [[nodiscard]] Paths paths() const { return workspace_.paths; }

  Searcher& whole() {
    if (!whole_) whole_.emplace(plan_.whole(), workspace_);
    return *whole_;
  }
  Searcher& core() {
    if (core_ == nullptr) MakeCore();
    return *core_;
  }
  Searcher& searcher_of(size_t pattern);
  Rules& rules(std::string_view text);
  RuleHits& stream_hits() {
    if (stream_hits_ == nullptr) {
      stream_hits_ = std::make_unique<RuleHits>(plan_.stream_rules(), workspace_);
    }
    return *stream_hits_;
  }
  // Turns rules, in no order, into their patterns, in order.
  static void RulesToPatterns(const RuleSet& set, std::vector<size_t>& rules);

 private:
  // Null if whole() is better.
  Rules* PreferredRules(std::string_view text) {
    if (!plan_.may_prefer_rules()) return nullptr;
    Rules& found = rules(text);
    return found.preferred ? &found : nullptr;
  }
  std::string_view SampleFrom(std::string_view text);
  static Verdict TryRelay(Rules& rules, const Input& input, std::vector<size_t>* patterns);
  void MakeCore();
  bool TestInFull(const Input& input);
  void BeginInFull();
  void BeginByRules();
  [[nodiscard]] Input InputFrom(size_t from) const;
  void HandToWhole(size_t from);
  const Outcome* Find(size_t from, std::vector<Span>* groups);
  const Outcome* FindInFull(size_t from, std::vector<Span>* groups);
  const Outcome* FindByRules(size_t from, std::vector<Span>* groups);
  GroupSpans SizedFor(size_t pattern, std::vector<Span>* groups) const {
    if (groups == nullptr) return {};
    groups->resize(plan_.pattern(pattern).group_count);
    return *groups;
  }

  const Plan& plan_;
  Workspace workspace_;
  ShortSearcher short_whole_{workspace_};
  ShortSearcher short_core_{workspace_};
  std::optional<Searcher> whole_;
  std::unique_ptr<Searcher> own_core_;
  Searcher* core_ = nullptr;
  Searcher* screen_ = nullptr;  // Of those two, the one that was last used.
  std::vector<std::unique_ptr<Searcher>> searchers_;
  std::vector<std::unique_ptr<Rules>> rules_;
  std::string short_texts_;  // For a sample.
  std::unique_ptr<RuleHits> stream_hits_;
  std::vector<size_t> matching_;

  // The iteration.
  std::string_view text_;
  size_t end_ = 0;
  bool anchored_ = false;
  bool iterating_short_ = false;
  Outcome outcome_;  // Of the rules or a short searcher.
  Rules* iterating_rules_ = nullptr;
  size_t from_ = 0;
  size_t last_start_ = 0;
  size_t last_end_ = 0;
};

// The rest is inline, as the calls would take longer than a short search.

[[gnu::always_inline]] inline void Finder::Begin(const Input& input, size_t last_start,
                                                 bool after_match) {
  text_ = {input.text.data(), input.text.size()};
  from_ = input.window.start;
  end_ = std::min(input.window.end, text_.size());
  anchored_ = input.anchored;
  last_start_ = std::min(last_start, end_);
  last_end_ = after_match ? from_ : kNoLimit;
  iterating_short_ = short_whole_.Begin(input);
  if (!iterating_short_) return BeginInFull();
  if (short_whole_.starts_text()) last_start_ = 0;
}

// Null if there is no match. The outcome's label is a pattern.
[[gnu::always_inline]] inline const Outcome* Finder::Find(size_t from, std::vector<Span>* groups) {
  if (iterating_short_) {
    const Verdict verdict = short_whole_.Find(from, SizedFor(0, groups), outcome_);
    if (verdict != Verdict::kGaveUp) return verdict == Verdict::kFound ? &outcome_ : nullptr;
    HandToWhole(from);
  }
  return FindInFull(from, groups);
}

[[gnu::always_inline]] inline bool Finder::Next(Match& match, std::vector<Span>* groups) {
  while (from_ <= last_start_) {
    const Outcome* outcome = Find(from_, groups);
    if (outcome == nullptr || outcome->start > last_start_) break;
    // From the same place, an empty match would only be found again.
    const bool empty = outcome->start == outcome->end;
    from_ = outcome->end + (empty ? 1 : 0);
    if (empty && outcome->end == last_end_) continue;
    last_end_ = outcome->end;
    match = {outcome->start, outcome->end, outcome->label};
    return true;
  }
  from_ = last_start_ + 1;
  return false;
}

}  // namespace criba::detail
