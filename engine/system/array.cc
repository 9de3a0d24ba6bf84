#include "engine/system/array.h"

#include <sys/mman.h>

#include <cstdint>

namespace criba::detail {
namespace {

bool IsMapped(size_t bytes) { return bytes >= kHugePage / 2; }

size_t RoundUp(size_t bytes) { return (bytes + kHugePage - 1) & ~(kHugePage - 1); }

}  // namespace

void* AllocatePages(size_t bytes) {
  if (!IsMapped(bytes)) return ::operator new(bytes);
  // Only an aligned range can be a huge page, so map one more and trim the ends.
  const size_t size = RoundUp(bytes);
  void* mapped =
      mmap(nullptr, size + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<uintptr_t>(mapped);
  const size_t head = RoundUp(address) - address;
  char* pages = static_cast<char*>(mapped) + head;
  if (head > 0) munmap(mapped, head);
  munmap(pages + size, kHugePage - head);
#ifdef MADV_HUGEPAGE
  madvise(pages, size, MADV_HUGEPAGE);
#endif
  return pages;
}

void FreePages(void* pages, size_t bytes) noexcept {
  if (IsMapped(bytes)) {
    munmap(pages, RoundUp(bytes));
  } else {
    ::operator delete(pages);
  }
}

}  // namespace criba::detail
