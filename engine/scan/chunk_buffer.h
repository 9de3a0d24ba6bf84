// The memory that a chunk is read into. Unlike a vector it is never zeroed, and it grows by
// realloc, which remaps a large block, so a long line is never in memory twice.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>

namespace criba::detail {

class ChunkBuffer {
 public:
  // From now on it uses `home`, which outlives it, for all that fits. It forgets what it held.
  void MoveTo(std::span<char> home) {
    DropIfOver(0);
    home_ = home;
  }
  [[nodiscard]] bool has_home() const { return !home_.empty(); }

  // Room for `size` bytes. What was there stays, though it may move.
  char* Reserve(size_t size) {
    if (data_ == nullptr && size <= home_.size()) return home_.data();
    if (size > capacity_) {
      const size_t capacity = std::max(size, capacity_ + capacity_ / 4);
      char* const old = data_.release();
      void* const grown = std::realloc(old, capacity);
      data_.reset(grown != nullptr ? static_cast<char*>(grown) : old);
      if (grown == nullptr) throw std::bad_alloc();
      if (old == nullptr) std::ranges::copy(home_, data_.get());
      capacity_ = capacity;
    }
    return data_.get();
  }

  // Gives the memory back if there is more than `size` of it.
  void DropIfOver(size_t size) {
    if (capacity_ <= size) return;
    data_.reset();
    capacity_ = 0;
  }

 private:
  struct Free {
    void operator()(char* data) const { std::free(data); }
  };

  std::span<char> home_;
  std::unique_ptr<char, Free> data_;
  size_t capacity_ = 0;
};

}  // namespace criba::detail
