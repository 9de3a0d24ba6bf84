// The bit-parallel NFA: Glushkov's positions as bits, all moved at once.
//
// A position is a state of the Thompson NFA that consumes, asserts or matches. Most are followed by
// the next position or by themselves, which is a shift and two masks; the other edges are jumps.
// Assertions are positions too: before each step, those that hold pass their bit on. There are no
// priorities, so it tells whether matches end at a place, and whose, but not which one is
// preferred.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "engine/nfa/alphabet.h"
#include "engine/nfa/nfa.h"
#include "kernels/kernels.h"

namespace criba::detail {

// A set of positions, padded as the kernels need.
class Positions {
 public:
  Positions() = default;
  explicit Positions(size_t words) : padded_(Padded(words) + 1) {}

  static size_t Padded(size_t words) {
    return (words + kernels::kStreamAlignment - 1) & ~(kernels::kStreamAlignment - 1);
  }

  [[nodiscard]] bool allocated() const { return !padded_.empty(); }
  [[nodiscard]] const uint64_t* data() const { return padded_.data() + 1; }
  uint64_t* data() { return padded_.data() + 1; }
  uint64_t operator[](size_t word) const { return padded_[word + 1]; }
  uint64_t& operator[](size_t word) { return padded_[word + 1]; }
  void Add(size_t position) { (*this)[position / 64] |= uint64_t{1} << (position % 64); }

 private:
  std::vector<uint64_t> padded_;
};

class BitNfa {
 public:
  BitNfa(const Nfa& nfa, const Alphabet& alphabet);

  [[nodiscard]] const Nfa& nfa() const { return nfa_; }
  [[nodiscard]] const Alphabet& alphabet() const { return alphabet_; }

 private:
  friend class BitState;

  // The consecutive positions up to `last` that all jump to the same targets: `count` of targets_
  // from `first` on. With no targets, there were too many to list, and a step finds them in the
  // NFA.
  struct Jump {
    uint32_t last = 0;
    uint32_t first = 0;
    uint32_t count = 0;
  };

  // Calls `visit` on each position in the ε-closure of `state` that is reached by way of states not
  // in `seen`. Returns false if that takes more than `limit` states.
  template <class Visit>
  bool Close(Nfa::StateId state, size_t limit, StateMarks& seen, std::vector<Nfa::StateId>& stack,
             const Visit& visit) const;
  void AddJump(uint32_t position, std::span<const uint32_t> targets);
  void MakeJumpTables();

  const Nfa& nfa_;
  const Alphabet& alphabet_;
  std::vector<Nfa::StateId> state_of_;
  std::vector<uint32_t> position_of_;
  size_t words_ = 0;
  Positions start_;
  Positions asserts_;
  Positions last_asserts_;  // Those that a match may end with.
  Positions matches_;
  Positions advances_;
  Positions loops_;
  Positions jumpers_;
  std::vector<uint32_t> jump_of_;
  std::vector<Jump> jumps_;
  std::vector<uint32_t> targets_;
  // If there is only one word: for each of its bytes that has jumpers, where each value leads.
  struct JumpTable {
    unsigned shift = 0;
    std::array<uint64_t, 256> targets{};
  };
  std::vector<JumpTable> jump_tables_;
};

// One run of a BitNfa: the positions that may be taken next, and the side of the last unit read.
class BitState {
 public:
  explicit BitState(const BitNfa& machine);

  // Empties the set.
  void Reset(Side last);
  // Reads one symbol, after adding the start positions if `start`. Then labels() has the branches
  // that matched just before that symbol, in increasing order.
  void Step(Symbol symbol, bool start) {
    words_ == 1 ? StepWord(symbol, start) : StepWide(symbol, start);
  }

  // Does the same, with the start positions, for the first bytes of `text`, for as long as the set
  // is one word and no match, assertion or decoding is involved. Returns how many.
  size_t PlainSteps(std::string_view text);

  [[nodiscard]] Side last() const { return last_; }
  [[nodiscard]] bool empty() const { return empty_; }
  [[nodiscard]] std::span<const uint64_t> labels() const { return labels_; }

  // Appends the set to `key`, as pairs of an index and a word that is not zero; and reads it back.
  void Save(std::vector<uint64_t>& key) const;
  void Load(Side last, std::span<const uint64_t> pairs);

  // If no assertion could change it, sets labels() to what the next Step will, and returns true.
  bool PeekLabels(bool start);

 private:
  void StepWord(Symbol symbol, bool start);
  void StepWide(Symbol symbol, bool start);
  [[nodiscard]] uint64_t FollowWord(uint64_t taken) const;
  void FollowWide(const Positions& accepts);
  void CollectLabels(size_t word, uint64_t bits);

  // The positions that consume a symbol, and the assertions that hold before one.
  const Positions& Consumers(Symbol symbol) {
    return rows_[symbol].allocated() ? rows_[symbol] : MakeRow(symbol, symbol);
  }
  const Positions& Holding(Symbol symbol);
  const Positions& MakeRow(size_t row, Symbol symbol);
  [[nodiscard]] Side SideAhead(Symbol symbol) const;
  [[nodiscard]] Side SideBehind(Symbol symbol) const;

  const BitNfa& machine_;
  size_t words_;
  Side last_ = Side::kOther;
  bool empty_ = true;
  Positions set_;
  Positions taken_;
  Positions next_;
  std::vector<uint64_t> labels_;
  std::vector<Positions> rows_;  // One for each symbol, then one for each pair of sides.
  size_t row_words_ = 0;
  StateMarks seen_;
  std::vector<Nfa::StateId> stack_;
};

}  // namespace criba::detail
