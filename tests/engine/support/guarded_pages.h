// A text that lies right against a page that cannot be read, on one side or the other.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <new>
#include <string_view>

namespace criba::testing {

class GuardedPages {
 public:
  static constexpr size_t kCapacity = size_t{1} << 16;

  GuardedPages()
      : all_(static_cast<char*>(
            mmap(nullptr, 3 * kCapacity, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0))) {
    if (all_ == MAP_FAILED || mprotect(all_ + kCapacity, kCapacity, PROT_READ | PROT_WRITE) != 0) {
      throw std::bad_alloc();
    }
  }
  GuardedPages(const GuardedPages&) = delete;
  GuardedPages& operator=(const GuardedPages&) = delete;
  ~GuardedPages() { munmap(all_, 3 * kCapacity); }

  // Two copies of a text of at most half the capacity. They last until the next call.
  std::array<std::string_view, 2> Place(std::string_view text) {
    char* const first = all_ + kCapacity;
    char* const second = all_ + 2 * kCapacity - text.size();
    std::ranges::copy(text, first);
    std::ranges::copy(text, second);
    return {{{first, text.size()}, {second, text.size()}}};
  }

 private:
  char* all_;
};

}  // namespace criba::testing
