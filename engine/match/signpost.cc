#include "engine/match/signpost.h"

#include <algorithm>
#include <array>

#include "engine/sieve/sample.h"

namespace criba::detail {
namespace {

using Address = BacktrackProgram::Address;
using Code = BacktrackProgram::Code;

constexpr size_t kMaxOffsets = 8;

// The bytes that can stand at each of the first offsets, over all ways through the code.
class Outlook {
 public:
  // Every way consumes at least this many, and the sets are complete up to there.
  size_t known = kMaxOffsets;
  std::array<ByteSet, kMaxOffsets> sets;

  void Follow(Address address, size_t offset) {
    while (offset < known) {
      if (visits_left_ == 0) return End(offset);
      --visits_left_;
      switch (address->code) {
        case Code::kByte:
        case Code::kText:
          for (const char byte : address->text.substr(0, known - offset)) sets[offset++].Add(byte);
          break;
        case Code::kClass:
          if (!Take(*address->members, 1, offset)) return End(offset);
          break;
        case Code::kPossessiveRun:
        case Code::kGreedyRun:
        case Code::kLazyRun:
          if (!Take(*address->members, address->min, offset) || address->min != address->max) {
            return End(offset);
          }
          break;
        case Code::kLook:
        case Code::kNothing:
          break;
        case Code::kSplit:
          Follow(address->other, offset);
          break;
        case Code::kSwitch:
          return Follow(address->choices->back(), offset);
        default:
          return End(offset);
      }
      address = address->next;
    }
  }

 private:
  void End(size_t offset) { known = std::min(known, offset); }

  // Returns whether it is known where they end.
  bool Take(const CharClass& members, size_t count, size_t& offset) {
    for (; count > 0 && offset < known; --count) {
      sets[offset++] |= members.first;
      if (members.has_wide) return false;
    }
    return true;
  }

  size_t visits_left_ = 64;
};

}  // namespace

kernels::Signpost SignpostOf(Address address) {
  Outlook outlook;
  outlook.Follow(address, 0);
  if (outlook.known == 0) return {{ByteClass(address->first), ByteClass(address->first)}};

  const auto [near, far] =
      std::ranges::minmax(Sample({}).Rarest<2>(std::span(outlook.sets).first(outlook.known)));
  return {{ByteClass(outlook.sets[near]), ByteClass(outlook.sets[far])}, {near, far}};
}

}  // namespace criba::detail
