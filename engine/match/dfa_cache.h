// The states and transitions that a lazy DFA has built so far, under a budget.
#pragma once

#include <criba/match.h>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/match/state_table.h"
#include "engine/nfa/alphabet.h"

namespace criba::detail {

class DfaCache;

// The memory that all DFAs of one Regex share on one thread. It outlives them.
struct DfaBudget {
  size_t limit = 0;
  Statistics statistics;
  std::vector<DfaCache*> caches;
};

// The first word of a state's key. The DFA's own use of the key is in `count` and the other words.
struct DfaHeader {
  // Whether a match may start at the next step, and at every step after it.
  static constexpr uint8_t kStartsNext = 1;
  static constexpr uint8_t kStartsLater = 2;

  uint8_t tags = 0;  // The top four bits of the state's id.
  uint8_t starts = 0;
  Side last = Side::kEdge;
  uint8_t spare = 0;
  uint32_t count = 0;
};

class DfaCache {
 public:
  // The offset of a state's row in the table, with tags in the top bits so that a search tells all
  // that needs attention from one test.
  using State = uint32_t;
  static constexpr int kTagShift = 28;
  static constexpr State kUnknown = 8U << kTagShift;  // In the table only: not yet computed.
  static constexpr State kDead = 4U << kTagShift;     // No further match is possible.
  static constexpr State kMatched = 2U << kTagShift;  // A match ended before the last symbol.
  static constexpr State kMarked = 1U << kTagShift;   // For the DFA's own use.
  static constexpr State kOffset = kMarked - 1;

  DfaCache(const Alphabet& alphabet, DfaBudget& budget);
  DfaCache(const DfaCache&) = delete;
  DfaCache& operator=(const DfaCache&) = delete;

  // The state whose key is only a header. Unless anchored it is idle: no match is under way.
  State Start(Side last, bool anchored) {
    if (!seeded()) Clear();
    return static_cast<State>((static_cast<size_t>(last) + (anchored ? kSideCount : 0)) * stride_);
  }
  // Idle states are those below this.
  [[nodiscard]] State idle_limit() const { return static_cast<State>(kSideCount * stride_); }

  // Lasts until the next Intern.
  [[nodiscard]] const State* table() const { return table_.data(); }
  // The entry of such a table for a state with no tags.
  static State Next(const State* table, State state, Symbol symbol) {
    const State* column = table + symbol;
    // Keeps the addition off the chain from one state to the next.
    asm("" : "+r"(column));
    return column[state];
  }
  [[nodiscard]] StateKey key(State state) const {
    return keys_.key(table_[(state & kOffset) + stride_ - 1]);
  }

  [[nodiscard]] DfaHeader header(State state) const {
    return std::bit_cast<DfaHeader>(key(state)[0]);
  }

  // The state for `key`. If the budget is spent, it first empties all caches that share it, after
  // which all earlier ids are void.
  State Intern(StateKey key);
  // The same, and records that `from` goes there on `symbol`.
  State Connect(State from, Symbol symbol, StateKey key);

  // Tells it how many more bytes were scanned.
  void Count(size_t scanned) { scanned_ += scanned; }
  // Whether, since the last call, it was emptied after too few bytes to pay for its states.
  bool Thrashed() { return std::exchange(thrashed_, false); }

 private:
  [[nodiscard]] bool seeded() const { return keys_.size() >= size_t{2} * kSideCount; }
  State Add(StateKey key);
  void Clear();
  void MakeRoom();

  uint32_t stride_;  // A row has an entry for each symbol, and then the number of its key.
  DfaBudget& budget_;
  StateTable keys_;
  std::vector<State> table_;
  size_t bytes_ = 0;
  size_t scanned_ = 0;
  bool thrashed_ = false;
};

}  // namespace criba::detail
