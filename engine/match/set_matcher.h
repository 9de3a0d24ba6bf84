// Where matches end, and whose: a lazy DFA whose states are those of the bit NFA.
//
// When the DFA thrashes, the bit NFA carries on from the same state, and hands back after a while.
// On an NFA that reads backwards, it tells where matches start.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "engine/match/bit_nfa.h"
#include "engine/match/dfa_cache.h"

namespace criba::detail {

class SetMatcher {
 public:
  // Without `use_dfa`, the bit NFA does all the work.
  SetMatcher(const BitNfa& machine, DfaBudget& budget, bool use_dfa);

  // Begins a run at `at` that will go as far as `stop`, in the NFA's direction. No other DFA on the
  // same budget may be used until the run is over.
  void Start(std::string_view text, size_t at, size_t stop, bool anchored);

  // Goes on to the next position, `stop` included, at which a match ends. Returns false if there is
  // none, or if it comes to rest forwards of `last_start` with no match under way.
  bool NextEnd(size_t last_start = kNoLimit) { return Advance(last_start) || Finish(); }
  // The same, short of `stop`, for a text that goes on in another piece.
  bool Advance(size_t last_start = kNoLimit);

  // Of the match just found: its position, and the labels of all that end there.
  [[nodiscard]] size_t end() const { return end_; }
  [[nodiscard]] std::span<const uint64_t> labels() const;

  // No match that has not been reported starts before this.
  [[nodiscard]] size_t rested() const { return rested_; }
  [[nodiscard]] size_t position() const { return at_; }

  // The general steps that the bit NFA has ever taken, to make states or in place of the DFA.
  [[nodiscard]] size_t nfa_steps() const { return nfa_steps_; }
  // Lets this run take only so many more. It is then over, and its answers may be incomplete.
  void LimitNfaSteps(size_t steps) { step_limit_ = nfa_steps_ + steps; }
  [[nodiscard]] bool exhausted() const { return nfa_steps_ >= step_limit_; }

  // Whether the run has come to rest, or has died.
  [[nodiscard]] bool over() const { return over_; }

  // Carries an unanchored run from one piece of a text to the next, where it goes on from `at`. An
  // empty key starts a run there.
  void Suspend(std::vector<uint64_t>& key);
  void Resume(std::span<const uint64_t> key, std::string_view text, size_t at);
  // After Suspend: if what follows cannot change the labels that end here, sets them. Empty matches
  // count only if `with_empty`.
  bool PeekLabels(bool with_empty) { return bits_.PeekLabels(with_empty); }

 private:
  using State = DfaCache::State;

  template <Direction kDirection>
  [[nodiscard]] Alphabet::Read Ahead(size_t at) const;
  template <Direction kDirection>
  bool RunDfa(size_t last_start);
  template <Direction kDirection>
  bool RunNfa(size_t last_start);
  bool Finish();

  State Transition(State from, Symbol symbol);
  void StepNfa(Symbol symbol);
  void MakeKey(std::vector<uint64_t>& key, bool with_labels) const;
  void LoadKey(StateKey key);

  const Alphabet& alphabet_;
  bool forward_;
  bool use_dfa_;
  DfaBudget& budget_;
  DfaCache cache_;
  BitState bits_;
  std::vector<uint64_t> key_;
  size_t nfa_steps_ = 0;
  size_t step_limit_ = kNoLimit;

  std::string_view text_;
  size_t at_ = 0;
  size_t stop_ = 0;
  size_t end_ = 0;
  size_t rested_ = 0;
  bool over_ = false;
  // The run's state is either state_, or bits_ with starts_.
  bool on_dfa_ = false;
  State state_ = 0;
  uint8_t starts_ = 0;
  size_t nfa_bytes_left_ = 0;  // Until the DFA gets another try.
};

}  // namespace criba::detail
