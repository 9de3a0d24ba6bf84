#include "engine/plan/witness.h"

namespace criba::detail {
namespace {

constexpr size_t kMaxItems = 12;
constexpr float kMaxPassRate = 0.3F;

}  // namespace

std::optional<WitnessPlan> FindWitness(std::span<const Item> items, size_t known,
                                       const Sample& sample) {
  std::optional<WitnessPlan> best;
  // The items of fixed size at the start end before the search begins.
  size_t offset = 0;
  ByteSet on_the_way;
  size_t varied = 0;
  for (const Item& item : items) {
    const Shape& shape = item.shape;
    if (shape.min > 0 && (varied > 0 || offset >= known)) {
      const float wanted = sample.Rate(shape.first);
      const float strange = sample.Rate(~(on_the_way | shape.first));
      // A run of bytes that ends less often than this may well outlast the search.
      const float rate = (wanted + 0.02F) / (wanted + strange + 0.02F);
      if (rate < (best ? best->pass_rate / 2 : kMaxPassRate)) {
        best = {offset, on_the_way & ~shape.first, shape.first, rate};
      }
    }
    offset += shape.min;
    if (varied == 0 && shape.min == shape.max) continue;
    on_the_way |= shape.bytes;
    if (++varied == kMaxItems) break;
  }
  return best;
}

}  // namespace criba::detail
