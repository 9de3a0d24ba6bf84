#include "engine/syntax/leaves.h"

#include <utility>

#include "engine/syntax/cursor.h"
#include "engine/syntax/unicode.h"

namespace criba::detail {

Leaf Leaves::Of(CharSet set) {
  const auto ranges = set.ranges();
  if (ranges.size() == 1 && ranges[0].first == ranges[0].last && ranges[0].last <= kMaxScalar) {
    return kText | ranges[0].first;
  }
  return expr_.AddClass(std::move(set));
}

Leaf Leaves::Of(Char c, CharMode mode) {
  if (mode.ignore_case && c < 0x80) return OfCaselessAscii(c, mode.unicode);
  const bool may_have_cases = mode.ignore_case && mode.unicode;
  if (!may_have_cases && c <= kMaxScalar) return kText | c;
  const auto known = others_.find(c);
  if (known != others_.end()) return known->second;
  return others_[c] = Of(WithOtherCases({{c, c}}));
}

Leaf Leaves::FoldAscii(Char c, bool unicode) {
  if (!IsAsciiLetter(c)) return kText | c;
  return Of(Cased({{c, c}}, {.unicode = unicode, .ignore_case = true}));
}

}  // namespace criba::detail
