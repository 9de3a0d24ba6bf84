// One pointer for each thread, reached with no lock and no atomic read-modify-write.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace criba::detail {

// This thread's number, plus one; or 0 until it has asked for one.
[[gnu::tls_model("initial-exec")]] extern thread_local constinit uint32_t thread_number;

// Gives this thread the least number that no living thread has.
uint32_t ClaimThreadNumber();

// A thread that ends leaves its slot, and what that points to, to a later one.
template <class T>
class ThreadSlots {
 public:
  ThreadSlots() = default;
  ThreadSlots(const ThreadSlots&) = delete;
  ThreadSlots& operator=(const ThreadSlots&) = delete;
  ~ThreadSlots() {
    for (auto& page : pages_) delete[] page.load(std::memory_order_acquire);
  }

  // Allocates only at a thread's first call.
  T*& Mine() {
    const uint32_t number = thread_number != 0 ? thread_number : ClaimThreadNumber();
    if (number == 1) [[likely]] {
      return first_;
    }
    const auto page = static_cast<size_t>(std::bit_width(number)) - 2;
    Slot* slots = pages_[page].load(std::memory_order_acquire);
    if (slots == nullptr) slots = AddPage(page);
    return slots[number - SizeOf(page)].pointer;
  }

  // For when no other thread uses it.
  template <class Visit>
  void ForEach(const Visit& visit) const {
    visit(first_);
    for (size_t page = 0; page < pages_.size(); ++page) {
      const Slot* slots = pages_[page].load(std::memory_order_acquire);
      for (size_t i = 0; slots != nullptr && i < SizeOf(page); ++i) visit(slots[i].pointer);
    }
  }

 private:
  // No two threads write to one cache line.
  struct alignas(64) Slot {
    T* pointer = nullptr;
  };

  static size_t SizeOf(size_t page) { return size_t{2} << page; }

  [[gnu::noinline]] Slot* AddPage(size_t page) {
    auto* made = new Slot[SizeOf(page)];
    Slot* known = nullptr;
    if (pages_[page].compare_exchange_strong(known, made, std::memory_order_acq_rel)) return made;
    delete[] made;
    return known;
  }

  // Linux has at most 2^22 threads.
  std::array<std::atomic<Slot*>, 22> pages_{};
  [[maybe_unused]] std::array<char, 56> gap_before_;
  T* first_ = nullptr;
  [[maybe_unused]] std::array<char, 56> gap_after_;
};

}  // namespace criba::detail
