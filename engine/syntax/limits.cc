#include "engine/syntax/limits.h"

#include <algorithm>
#include <string>

#include "engine/syntax/cursor.h"

namespace criba::detail {

void RefusePastLimit(size_t offset, std::string_view what, uint64_t limit,
                     std::string_view advice) {
  Refuse(offset, std::string(what).append(" ").append(std::to_string(limit)).append(advice));
}

void CheckNesting(uint32_t depth, size_t offset) {
  if (depth <= kMaxNesting) return;
  RefusePastLimit(offset, "the pattern is past the nesting limit of", kMaxNesting,
                  "; write fewer groups, repeats and classes inside one another");
}

uint32_t RepeatCount(std::string_view digits) {
  uint32_t count = 0;
  for (const char digit : digits) {
    count = std::min(count * 10 + static_cast<uint32_t>(digit - '0'), kMaxRepeatCount + 1);
  }
  return count;
}

}  // namespace criba::detail
