// One thread's run of a RuleSet's sieves over a text, and its searchers for the rules.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <type_traits>
#include <vector>

#include "engine/plan/rule_set.h"
#include "engine/plan/searcher.h"

namespace criba::detail {

// A factor of `rule` stands at [start, end).
struct Hit {
  uint32_t rule = 0;
  size_t start = 0;
  size_t end = 0;
};

class RuleHits {
 public:
  // What one rule has cost in one text.
  struct Member {
    Member(const Program& program, Workspace& workspace) : searcher(program, workspace) {
      searcher.verifier().FavorBacktracking();
    }

    Searcher searcher;
    uint64_t text_number = 0;
    size_t bytes_read = 0;
    Span failed;  // No match starts here.
    size_t last_hit = 0;
  };

  RuleHits(const RuleSet& rules, Workspace& workspace);

  [[nodiscard]] const RuleSet& rules() const { return rules_; }

  // Candidates from `stop` on may be left out.
  void Begin(std::string_view text, size_t stop = Candidates::kNone);

  // The first candidate of any sieve from `from` on, or Candidates::kNone. It lies within its
  // factor, so hits do not come quite in the order of their starts.
  size_t NextCandidate(size_t from) {
    size_t first = Candidates::kNone;
    for (size_t i = 0; i < passes_.size(); ++i) {
      Pass& pass = passes_[i];
      if (pass.next < from + 1) {
        pass.next = 1 + WithSieve(i, [&](const auto& sieve) {
                      return std::min(pass.candidates.Next(sieve, from), Candidates::kNone - 1);
                    });
      }
      first = std::min(first, pass.next);
    }
    return first == Candidates::kNone ? first : first - 1;
  }

  // Calls `visit` on the hits at the candidate just returned, until it returns true; and returns
  // whether it did.
  template <class Visit>
  bool ForEachHit(size_t candidate, const Visit& visit) {
    cost_ += rules_.candidate_cost();
    const auto found = [&](size_t factor, size_t start) {
      const uint32_t rule = rules_.rule_of(factor);
      if (rules_.Allows(rule, text_, start)) {
        return visit(Hit{rule, start, start + rules_.factors().length(factor)});
      }
      Note(Path::kRuleLacksWitness);
      return false;
    };
    for (size_t i = 0; i < passes_.size(); ++i) {
      if (passes_[i].next == candidate + 1 &&
          WithSieve(i, [&](const auto& sieve) { return sieve.Confirm(text_, candidate, found); })) {
        return true;
      }
    }
    return false;
  }

  // Roughly, what following candidates and searching the rest have ever cost; and that with finding
  // them.
  [[nodiscard]] Picos following_cost() const { return cost_; }
  [[nodiscard]] Picos cost() const;

  void Note(Path path) { workspace_.paths.Note(path); }

  // The members forget what they have cost. Begin does this too.
  void NextText() { ++text_number_; }
  Member& member(size_t rule);
  [[nodiscard]] Searcher& rest(size_t i) const { return *rest_[i]; }
  bool TestRest(size_t i, const Input& input);
  bool FindInRest(size_t i, size_t from);

  // Whether the rule of `hit` has a match in `input`, which is not anchored. It may answer only for
  // the starts that this hit allows. All the hits of one rule in one text take linear time
  // together.
  bool Test(const Input& input, const Hit& hit);

  // The first start, from `floor` on, that `hit` allows and that is not known to fail.
  static size_t FirstStart(const Reach& reach, std::string_view text, Member& own, const Hit& hit,
                           size_t floor) {
    // A later hit reaches no further back than an earlier one did.
    if (hit.start >= std::exchange(own.last_hit, hit.start) && own.failed.set()) {
      floor = std::clamp(own.failed.end, floor, hit.start);
    }
    const size_t first = reach.Back(text, floor, hit.start);
    own.bytes_read += (hit.start - first) / 16;
    return first;
  }

  // Finds a member's leftmost match that starts from `first` to `last`, or perhaps a later one.
  template <bool kSpan>
  bool Verify(const Input& input, Member& own, size_t first, size_t last);

 private:
  struct Pass {
    Candidates candidates;
    size_t next = 0;  // One more than its next candidate; 0 if that is not known.
  };

  template <class Search>
  bool ChargeFor(Searcher& searcher, const Search& search);

  template <class Use>
  std::invoke_result_t<Use, const GramSieve&> WithSieve(size_t pass, const Use& use) const {
    const auto& grams = rules_.gram_sieves();
    return pass < grams.size() ? use(grams[pass]) : use(rules_.probe_sieves()[pass - grams.size()]);
  }

  const RuleSet& rules_;
  Workspace& workspace_;
  std::string_view text_;
  uint64_t text_number_ = 0;
  Picos cost_ = 0;
  std::vector<Pass> passes_;
  std::vector<std::unique_ptr<Member>> members_;
  std::vector<std::unique_ptr<Searcher>> rest_;
};

}  // namespace criba::detail
