// A tree, and all that the threads share of what is made from it. Each part is built at first use.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "engine/match/backtrack_program.h"
#include "engine/match/bit_nfa.h"
#include "engine/match/stream_program.h"
#include "engine/nfa/alphabet.h"
#include "engine/nfa/lazy.h"
#include "engine/nfa/nfa.h"
#include "engine/nfa/tree.h"
#include "engine/plan/clues.h"
#include "engine/sieve/factor_list.h"

namespace criba::detail {

// A Clue, in the form that a search uses.
struct Trail {
  explicit Trail(const Clue& clue);

  FactorList factors;
  Reach reach;
  Proof proof;
  std::optional<kernels::Witness> witness;
  bool has_line_end;
  float hit_rate;  // Of those that the witness lets pass.
  float hit_cost;
};

class Program {
 public:
  Program(const Patterns& patterns, std::vector<Branch> branches)
      : tree_(patterns, std::move(branches)), can_backtrack_(BacktrackProgram::Suits(tree_)) {}

  [[nodiscard]] const Tree& tree() const { return tree_; }
  [[nodiscard]] Engine engine() const { return tree_.patterns.options().engine; }

  [[nodiscard]] const Nfa& nfa(Direction direction = Direction::kForward) const;
  [[nodiscard]] const Alphabet& alphabet() const;
  [[nodiscard]] const BitNfa& bit_nfa(Direction direction) const;
  [[nodiscard]] const std::vector<Trail>& trails(bool by_line_end) const;

  // How far before any place in a match, or its end, it can start.
  [[nodiscard]] const Reach& reach() const;

  // Nothing if bit streams do not suit the tree. Each thread compiles its own.
  [[nodiscard]] std::optional<StreamProgram> CompileStreams(std::optional<LineEnds> lines) const;

  [[nodiscard]] bool can_backtrack() const { return can_backtrack_; }
  // Null if it cannot.
  [[nodiscard]] const BacktrackProgram* backtrack_program(bool with_groups) const {
    if (!can_backtrack_) return nullptr;
    return &backtrack_programs_[with_groups ? 1 : 0].Get(
        [&] { return BacktrackProgram(tree_, with_groups); });
  }
  // Whether the backtracker can seek its starts by more than their first byte.
  [[nodiscard]] bool has_signpost() const {
    return can_backtrack_ && backtrack_program(false)->signpost;
  }

 private:
  Tree tree_;
  bool can_backtrack_;
  std::array<Lazy<Nfa>, 2> nfas_;
  Lazy<Alphabet> alphabet_;
  std::array<Lazy<BitNfa>, 2> bit_nfas_;
  std::array<Lazy<BacktrackProgram>, 2> backtrack_programs_;
  std::array<Lazy<std::vector<Trail>>, 2> trails_;
  Lazy<Reach> reach_;
};

}  // namespace criba::detail
