// The state of one stream between pieces: a state of the bit NFA, and at most one cut character.
//
// The DFA's cache belongs to the thread, not to the stream, so that open streams are small.
#pragma once

#include <criba/stream.h>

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
  // `text` starts and ends at character boundaries.
  void Scan(SetMatcher& matcher, std::string_view text, bool last);
  void Report(std::span<const uint64_t> patterns, uint64_t end);

  std::vector<uint64_t> key_;
  std::string cut_;        // The first bytes of a character that the next piece may complete.
  uint64_t offset_ = 0;    // Of the first byte that has not been scanned.
  uint64_t reported_ = 0;  // The events before this offset have been reported.
  std::vector<StreamEvent> events_;
};

}  // namespace criba::detail
