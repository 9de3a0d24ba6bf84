// A vector for millions of plain values. `resize` leaves new elements unset, so that the threads
// that fill them also take their page faults, and large buffers ask for huge pages.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace criba::detail {

inline constexpr size_t kHugePage = size_t{2} << 20;

void* AllocatePages(size_t bytes);
void FreePages(void* pages, size_t bytes) noexcept;

template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class U>
  explicit PageAllocator(const PageAllocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(AllocatePages(count * sizeof(T))); }
  void deallocate(T* values, size_t count) noexcept { FreePages(values, count * sizeof(T)); }
  template <class U>
  void construct(U* place) {
    new (place) U;
  }
  friend bool operator==(const PageAllocator&, const PageAllocator&) = default;
};

template <class T>
using Array = std::vector<T, PageAllocator<T>>;

}  // namespace criba::detail
