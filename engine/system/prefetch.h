// Asking for memory ahead of a loop over random places.
#pragma once

#include <cstddef>

namespace criba::detail {

// How many steps ahead a loop over random places asks for its memory.
inline constexpr size_t kLookAhead = 16;

inline void Prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");  // Without an effect, GCC deletes a loop that only prefetches.
}

}  // namespace criba::detail
