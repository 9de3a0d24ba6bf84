#include "engine/syntax/char_set.h"

#include <algorithm>

namespace criba::detail {
namespace {

constexpr auto kStartsEarlier = [](CharRange a, CharRange b) { return a.first < b.first; };

// The first range that ends at `c` or later.
const CharRange* Reaching(std::span<const CharRange> ranges, Char c) {
  const auto found = std::partition_point(ranges.begin(), ranges.end(),
                                          [c](const CharRange& r) { return r.last < c; });
  return found == ranges.end() ? nullptr : &*found;
}

}  // namespace

CharSet::CharSet(std::vector<CharRange> ranges) : ranges_(std::move(ranges)) {
  if (!std::is_sorted(ranges_.begin(), ranges_.end(), kStartsEarlier)) {
    std::sort(ranges_.begin(), ranges_.end(), kStartsEarlier);
  }
  size_t kept = 0;
  for (const CharRange range : ranges_) {
    if (kept > 0 && range.first <= ranges_[kept - 1].last + 1) {
      ranges_[kept - 1].last = std::max(ranges_[kept - 1].last, range.last);
    } else {
      ranges_[kept++] = range;
    }
  }
  ranges_.resize(kept);
}

bool CharSet::Contains(Char c) const { return Intersects({c, c}); }

bool CharSet::Intersects(CharRange range) const {
  const CharRange* found = Reaching(ranges_, range.first);
  return found != nullptr && found->first <= range.last;
}

CharSet operator|(const CharSet& a, const CharSet& b) {
  std::vector<CharRange> both(a.ranges_.size() + b.ranges_.size());
  std::merge(a.ranges_.begin(), a.ranges_.end(), b.ranges_.begin(), b.ranges_.end(), both.begin(),
             kStartsEarlier);
  return CharSet(std::move(both));
}

CharSet operator&(const CharSet& a, const CharSet& b) {
  CharSet result;
  result.ranges_.reserve(std::max(a.ranges_.size(), b.ranges_.size()) + 1);
  auto x = a.ranges_.begin();
  auto y = b.ranges_.begin();
  while (x != a.ranges_.end() && y != b.ranges_.end()) {
    const CharRange shared{std::max(x->first, y->first), std::min(x->last, y->last)};
    if (shared.first <= shared.last) result.ranges_.push_back(shared);
    ++(x->last < y->last ? x : y);
  }
  return result;
}

CharSet operator-(const CharSet& a, const CharSet& b) {
  CharSet gaps;
  gaps.ranges_.reserve(b.ranges_.size() + 1);
  Char next = 0;
  for (const CharRange range : b.ranges_) {
    if (range.first > next) gaps.ranges_.push_back({next, range.first - 1});
    next = range.last + 1;
  }
  gaps.ranges_.push_back({next, UINT32_MAX});
  return a & gaps;
}

}  // namespace criba::detail
