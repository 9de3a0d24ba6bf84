// Finds the matches of a RuleSet in a text.
//
// A later hit can belong to a match that starts earlier, so matches wait in a heap until the sieves
// are so far ahead that no hit can reach back to them.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/plan/rule_hits.h"

namespace criba::detail {

class RuleSearcher {
 public:
  RuleSearcher(RuleHits& hits, bool longest)
      : hits_(hits), rules_(hits.rules()), longest_(longest) {}

  // Matches that start after `last_start` may be missed.
  void Begin(const Input& input, size_t last_start);

  // The leftmost match from `from` on, which never decreases. Its label is a rule. Gives up where
  // going on would take more than linear time or bounded memory.
  Verdict Find(size_t from, Outcome& outcome);

  // For an input that is not anchored: whether any rule matches, and which do, in no order.
  bool Test(const Input& input);
  void Which(const Input& input, std::vector<size_t>& rules);

  // The parts of Which, for callers that run the sieves themselves.
  void StartWhich(std::vector<size_t>& rules);
  [[nodiscard]] bool Noted(size_t rule) const { return noted_[rule] == which_number_; }
  void Note(size_t rule, std::vector<size_t>& rules);
  // For a program of the rest that is known to match.
  void NoteRest(size_t rest, const Input& input, std::vector<size_t>& rules);

 private:
  static constexpr uint8_t kNotRest = UINT8_MAX;

  // A match, and the starts to look at again if an earlier match overlaps it.
  struct Waiting {
    size_t start = 0;
    size_t end = 0;
    size_t last_start = 0;
    uint32_t rule = 0;
    uint8_t rest = kNotRest;
  };

  [[nodiscard]] bool ComesLater(const Waiting& a, const Waiting& b) const;
  void Wait(const Waiting& match);
  void Follow(const Hit& hit, size_t from);
  void Verify(uint32_t rule, size_t first, size_t last);
  void FindInRest(uint8_t rest, size_t from);
  void DropOverlapped(size_t from);

  RuleHits& hits_;
  const RuleSet& rules_;
  bool longest_;
  Input input_ = "";
  size_t last_start_ = 0;
  size_t scanned_ = 0;  // The candidates before this have been followed.
  size_t run_end_ = 0;
  size_t furthest_ = 0;
  size_t rest_bytes_read_ = 0;
  bool started_ = false;
  bool overspent_ = false;
  std::vector<Waiting> heap_;
  std::vector<uint32_t> noted_;
  uint32_t which_number_ = 0;
};

}  // namespace criba::detail
