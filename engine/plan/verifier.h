// Answers a query exactly, with whichever matcher suits the program and the text. It uses no sieve.
//
// The backtracker goes first, for as long as it takes about a step for two bytes. When it runs out
// of credit the DFAs take over, until the text that they have read has earned it another try.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "engine/match/backtracker.h"
#include "engine/match/dfa_cache.h"
#include "engine/match/pike_vm.h"
#include "engine/match/set_matcher.h"
#include "engine/match/span_dfa.h"
#include "engine/plan/paths.h"
#include "engine/plan/program.h"

namespace criba::detail {

// The working memory that all the searches of one Regex on one thread share.
struct Workspace {
  DfaBudget budget;
  Backtracker backtracker;
  PikeVm pike_vm;
  Paths paths;
};

class Verifier {
 public:
  Verifier(const Program& program, Workspace& workspace)
      : program_(program), workspace_(workspace), automatic_(program.engine() == Engine::kAuto) {}

  // Starts a series of queries with one text and one end, and with `from` rising from here.
  void Begin(size_t from) {
    credit_.paid_to = begin_ = furthest_ = from;
    read_again_ = 0;
    wary_ = false;
  }

  // Whether there is a match. The outcome's `start` is set only if there is none.
  // Either may move the query's `from` on, past starts that have failed.
  bool Test(Query& query, Outcome& outcome);
  bool Find(Query& query, GroupSpans groups, Outcome& outcome);
  // If the DFA is in use, lets it find successive matches, of which none can be empty, for as long
  // as that is all it takes. Moves the query's `from` past them, and returns how many.
  size_t FillByDfa(Query& query, std::span<Match> matches);
  // The preferred match from exactly `start` to exactly `end`.
  bool Cover(std::string_view text, size_t start, size_t end, GroupSpans groups, Outcome& outcome);

  // Whether the series has read so much text twice that it could be going quadratic. From then on,
  // each query must start where the last match ended or later, and have no `last_start`.
  [[nodiscard]] bool wary() const { return wary_; }

  // What all queries so far have cost, beyond a constant for each.
  [[nodiscard]] Picos cost() const { return kStepCost * credit_.spent + kDfaByteCost * dfa_bytes_; }

  // For one of many rules, whose DFAs would be cold: lets the backtracker take more steps.
  void FavorBacktracking() { lenient_ = true; }

  void Note(Path path) { workspace_.paths.Note(path); }

  SetMatcher& set_matcher(Direction direction = Direction::kForward);

 private:
  static constexpr Picos kStepCost = 5000;

  Verdict TryBacktracking(Query& query, GroupSpans groups, Outcome& outcome);
  void EarnByDfa(size_t from, size_t examined);
  bool TestBySets(const Query& query, Outcome& outcome);
  bool FindByDfa(Query& query, Outcome& outcome);
  bool FindAsForced(Query& query, GroupSpans groups, Outcome& outcome);
  size_t StartOfMatch(const Query& query, size_t end);
  bool FindByPikeVm(const Query& query, GroupSpans groups, Outcome& outcome);

  const Program& program_;
  Workspace& workspace_;
  bool automatic_;
  bool lenient_ = false;
  bool wary_ = false;
  Credit credit_ = {.steps = 1000};
  size_t begin_ = 0;
  size_t furthest_ = 0;
  size_t read_again_ = 0;
  size_t bytes_to_screen_ = 0;
  int64_t dfa_bytes_ = 0;
  std::array<std::unique_ptr<SetMatcher>, 2> set_matchers_;
  std::unique_ptr<SpanDfa> span_dfa_;
};

}  // namespace criba::detail
