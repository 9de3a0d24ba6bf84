// The state of one stream between pieces: the last few hundred bytes, and a state of the bit NFA
// for each rule that has a match under way.
//
// A rule sleeps until the sieves find its factor, and then runs from a little before that until it
// comes to rest again. The rules with no factor near their start never sleep. The DFAs' caches
// belong to the thread, not to the stream, so that open streams are small.
#pragma once

#include <criba/match.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/plan/finder.h"

namespace criba::detail {

class StreamScanner {
 public:
  std::span<const StreamEvent> Feed(Finder& finder, std::string_view piece);
  std::span<const StreamEvent> Finish(Finder& finder);

 private:
  // A reason to run a rule, or one of the rest, in this piece.
  struct Call {
    uint32_t rule = 0;  // The rest are numbered after the rules.
    // The starts that need it; for a run that goes on from the last piece, its key instead.
    size_t first = 0;
    size_t last = 0;
    std::span<const uint64_t> key;
  };

  // Scans text_ from scanned_ to `end`, which is a character boundary.
  void Scan(RuleHits& hits, size_t end, bool last);
  void CallAwake(const RuleHits& hits);
  void CallByHits(RuleHits& hits, std::string_view text);
  void Run(RuleHits& hits, std::span<const Call> calls, std::string_view text, bool last);
  void Report(const RuleSet& rules, std::span<const uint64_t> matching, size_t end);
  void DropOldText(const RuleSet& rules);
  std::span<const StreamEvent> Settled();

  std::string text_;     // What has been scanned and is still needed, and then what has not.
  uint64_t offset_ = 0;  // Of text_ in the stream.
  size_t scanned_ = 0;
  // For each rule that is awake: its number, the size of its key, and the key.
  std::vector<uint64_t> awake_;
  std::vector<uint64_t> were_awake_;
  std::vector<uint64_t> key_;
  std::vector<Call> calls_;

  // The events before offset `settled_` are final. The first `delivered_` have been returned.
  std::vector<StreamEvent> events_;
  size_t delivered_ = 0;
  uint64_t settled_ = 0;
  bool end_in_doubt_ = false;  // Whether what follows the text can add an event at its end.
};

}  // namespace criba::detail
