// What a Regex points to: the Plan, and the scratch objects that it supplies to threads unasked.
#pragma once

#include <criba/regex.h>

#include <array>
#include <utility>

#include "engine/api/thread_slots.h"
#include "engine/plan/finder.h"
#include "engine/plan/line_finder.h"
#include "engine/plan/plan.h"

namespace criba::detail {

// All that one search, or one iteration, changes.
class Scratch {
 public:
  Scratch(const Compiled& compiled, const Plan& plan)
      : owner(compiled), finder(plan), lines(finder) {}

  const Compiled& owner;
  Scratch* next_free = nullptr;
  std::array<Match, 64> matches;
  Groups groups;
  Finder finder;
  LineFinder lines;
};

class Compiled {
 public:
  Compiled(Expr expr, const Options& options) : plan_(std::move(expr), options) {}
  Compiled(const Compiled&) = delete;
  Compiled& operator=(const Compiled&) = delete;
  ~Compiled();

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] Statistics statistics() const;

  // Each thread has a list of free ones. One may be given back on another thread.
  [[nodiscard]] Scratch* Take() const {
    Scratch*& first = free_.Mine();
    return first == nullptr ? Make() : std::exchange(first, first->next_free);
  }
  void GiveBack(Scratch* scratch) const noexcept;

  // Whether `input` plainly has no match. It takes no scratch, as it changes nothing that matters.
  [[nodiscard]] bool Rejects(const Input& input) const {
    Scratch* scratch = free_.Mine();
    return scratch != nullptr && scratch->finder.Rejects(input);
  }

  // Returns `search(scratch)`. If that runs out of memory, the scratch is not used again.
  template <class Search>
  auto With(const Search& search) const {
    Scratch*& first = free_.Mine();
    Lease lease = {first, first == nullptr ? Make() : std::exchange(first, first->next_free)};
    try {
      return search(*lease.scratch);
    } catch (...) {
      Discard(std::exchange(lease.scratch, nullptr));
      throw;
    }
  }

  static void Discard(Scratch* scratch) noexcept;

 private:
  struct Lease {
    ~Lease() {
      if (scratch != nullptr) scratch->next_free = std::exchange(first, scratch);
    }

    Scratch*& first;
    Scratch* scratch;
  };

  [[nodiscard]] Scratch* Make() const;

  Plan plan_;
  mutable ThreadSlots<Scratch> free_;
};

}  // namespace criba::detail
