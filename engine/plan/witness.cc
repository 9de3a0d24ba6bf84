#include "engine/plan/witness.h"

#include <algorithm>

#include "engine/plan/spelling.h"
#include "engine/sieve/sieve.h"

namespace criba::detail {
namespace {

// Bounds the work on a long pattern, whose later items have little left to tell.
constexpr size_t kMaxItems = 12;
// Looking takes a tenth of the time that a matcher does, but guessed rates are often far too low.
constexpr float kMaxPassRate = 0.4F;
constexpr float kLowEnough = 0.01F;
// With more alternatives than this, nearly any byte would do at each offset.
constexpr size_t kMaxSpellings = 8;
constexpr size_t kMaxSpelled = 6;
static_assert(kMaxSpelled <= kernels::Witness::kMaxOffset + 1);
// A run of bytes that ends less often than this may well outlast the kernel's 64 places.
constexpr float kOutlasting = 0.02F;

}  // namespace

kernels::Witness WitnessPlan::Build() const {
  kernels::Witness witness = {
      .passable = ByteClass(passable).rows, .distance = distance, .slack = slack};
  for (size_t i = 0; i < signs.size(); ++i) {
    witness.signs[i] = ByteClass(signs[i].bytes).rows;
    witness.offsets[i] = signs[i].offset;
  }
  return witness;
}

// For each of the first few offsets, what a match from `item` on can have there.
std::vector<ByteSet> WitnessFinder::FirstBytes(size_t item) const {
  Spelling spelling(patterns_, kMaxSpellings, kMaxSpelled);
  for (size_t i = item; i < std::min(items_.size(), item + kMaxSpelled); ++i) {
    spelling.Append(items_[i].node, items_[i].repeat);
  }
  spelling.Close();
  std::vector<ByteSet> sets(spelling.closed.empty() ? 0 : kMaxSpelled);
  for (const Factor& factor : spelling.closed) {
    sets.resize(std::min(sets.size(), factor.size()));
    for (size_t i = 0; i < sets.size(); ++i) sets[i] |= factor[i];
  }
  if (sets.empty()) sets.push_back(items_[item].shape.first);
  return sets;
}

const WitnessFinder::Mark& WitnessFinder::MarkOf(size_t item) {
  marks_.resize(items_.size());
  if (marks_[item]) return *marks_[item];
  const std::vector<ByteSet> sets = FirstBytes(item);
  const auto offsets = sample_.Rarest<kernels::Witness::kSigns>(sets);
  Mark& mark = marks_[item].emplace();
  for (size_t i = 0; i < offsets.size(); ++i) {
    mark.signs[i] = {sets[offsets[i]], offsets[i]};
    const float rate = sample_.Rate(sets[offsets[i]]);
    // Neighbours are far from independent.
    if (i < sets.size()) mark.rate *= i == 0 ? rate : Root(rate);
  }
  return mark;
}

std::optional<WitnessPlan> WitnessFinder::Find(size_t first, size_t known) {
  std::optional<WitnessPlan> best;
  WitnessPlan plan;
  for (size_t i = first, varied = 0; i < items_.size() && varied < kMaxItems; ++i) {
    const Shape& shape = items_[i].shape;
    if (shape.min > 0 && (varied > 0 || plan.distance >= known)) {
      const Mark& mark = MarkOf(i);
      const float passing = mark.rate + (plan.slack >= 64 ? kOutlasting : 0);
      const float failing = sample_.Rate(~plan.passable);
      plan.signs = mark.signs;
      plan.pass_rate =
          std::min(passing / (passing + failing), mark.rate * (static_cast<float>(plan.slack) + 1));
      if (plan.pass_rate < (best ? best->pass_rate / 2 : kMaxPassRate)) best = plan;
      if (plan.pass_rate < kLowEnough) break;
    }
    plan.distance += shape.min;
    // The items of fixed size at the start end before the first place.
    if (varied == 0 && shape.min == shape.max) continue;
    plan.slack =
        shape.max == kNoLimit ? kNoLimit : SaturatingAdd(plan.slack, shape.max - shape.min);
    plan.passable |= shape.bytes;
    ++varied;
  }
  return best;
}

}  // namespace criba::detail
