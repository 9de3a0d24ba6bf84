// A part of an immutable object that is built at its first use.
#pragma once

#include <atomic>
#include <memory>
#include <utility>

namespace criba::detail {

// Once the value exists, getting it is one load. Threads that need it while another is building it
// wait for that one, since a large part would otherwise take its memory once for each.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete value_.load(std::memory_order_relaxed); }

  // `make()` returns a T. If it throws, a later call tries again.
  template <class Make>
  const T& Get(const Make& make) const {
    const T* value = value_.load(std::memory_order_acquire);
    if (value == nullptr) [[unlikely]] {
      value = Build(make);
    }
    return *value;
  }

  [[nodiscard]] bool built() const { return value_.load(std::memory_order_acquire) != nullptr; }

 private:
  class Turn {
   public:
    explicit Turn(std::atomic<int>& taken) : taken_(taken) {
      while (taken_.exchange(1, std::memory_order_acquire) != 0) taken_.wait(1);
    }
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn() {
      taken_.store(0);
      taken_.notify_all();
    }

   private:
    std::atomic<int>& taken_;
  };

  template <class Make>
  [[gnu::noinline]] const T* Build(const Make& make) const {
    const Turn turn(building_);
    const T* value = value_.load(std::memory_order_acquire);
    if (value == nullptr) {
      value = new T(make());
      value_.store(value, std::memory_order_release);
    }
    return value;
  }

  mutable std::atomic<const T*> value_{nullptr};
  mutable std::atomic<int> building_{0};
};

}  // namespace criba::detail
