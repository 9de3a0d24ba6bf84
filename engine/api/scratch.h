// What a search changes, and how it is lent to a range of matches.
#pragma once

#include <criba/regex.h>

#include <array>
#include <atomic>
#include <memory>
#include <optional>
#include <utility>

#include "engine/plan/finder.h"
#include "engine/plan/line_finder.h"
#include "engine/plan/plan.h"

namespace criba::detail {

// All that one search, or one iteration, changes.
struct Scratch {
  explicit Scratch(const Plan& plan) : finder(plan), lines(finder) {}

  std::array<Match, 64> matches;
  Groups groups;
  Finder finder;
  LineFinder lines;
};

// Holds one Scratch for one thread, which alone may take it.
//
// A range of matches keeps the holder that it took, and may let go of it on any thread, even while
// another destroys the last Regex. Whichever of the two lets go last deletes the holder. They meet
// only in its own state, so threads that share a Regex write to nothing in common.
class ScratchHolder {
 public:
  explicit ScratchHolder(std::shared_ptr<const Plan> plan) : plan_(std::move(plan)) {}

  [[nodiscard]] bool taken() const { return taken_.load(std::memory_order_acquire); }
  // Null if it is taken, or has not been made.
  [[nodiscard]] Scratch* idle() { return !taken() && scratch_ ? &*scratch_ : nullptr; }

  // For use within one call on a Regex, which cannot be destroyed meanwhile.
  void Take() { taken_.store(true, std::memory_order_relaxed); }
  void PutBack() { taken_.store(false, std::memory_order_relaxed); }

  // For a range that has taken it, and for the Regex, each at its end.
  void LetGo() noexcept {
    if (!taken_.exchange(false, std::memory_order_acq_rel)) delete this;
  }

  // Returns `search(scratch)`. If that runs out of memory, the next search gets a new scratch.
  template <class Search>
  auto Run(const Search& search) {
    try {
      if (!scratch_) [[unlikely]] {
        MakeScratch();
      }
      return search(*scratch_);
    } catch (...) {
      DropScratch();
      throw;
    }
  }

  // The holders of a thread form a ring.
  ScratchHolder* next = this;

 private:
  [[gnu::noinline]] void MakeScratch() { scratch_.emplace(*plan_); }
  [[gnu::noinline]] void DropScratch() { scratch_.reset(); }

  std::atomic<bool> taken_ = false;
  std::shared_ptr<const Plan> plan_;
  std::optional<Scratch> scratch_;
};

}  // namespace criba::detail
