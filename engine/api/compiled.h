// What a Regex points to: the Plan, and the scratch objects that it supplies to threads unasked.
//
// Each scratch shares in owning it, so a range of matches, which holds one, keeps it alive at no
// cost for each search. When the last Regex goes it is closed: its free scratches go, and the
// others follow as they come back.
#pragma once

#include <criba/regex.h>

#include <array>
#include <memory>
#include <utility>

#include "engine/api/group_names.h"
#include "engine/api/thread_slots.h"
#include "engine/plan/finder.h"
#include "engine/plan/line_finder.h"
#include "engine/plan/plan.h"

namespace criba::detail {

// All that one search, or one iteration, changes.
class Scratch {
 public:
  Scratch(std::shared_ptr<const Compiled> compiled, const Plan& plan)
      : owner(std::move(compiled)), finder(plan), lines(finder) {}

  std::shared_ptr<const Compiled> owner;
  Scratch* next_free = nullptr;
  std::array<Match, 64> matches;
  Groups groups;
  Finder finder;
  LineFinder lines;
};

class Compiled : public std::enable_shared_from_this<Compiled> {
 public:
  // The pointer for a Regex, whose last copy closes it.
  static std::shared_ptr<const Compiled> Open(Expr expr, const Options& options);

  Compiled(Expr expr, const Options& options);

  // Null if no group has a name.
  [[nodiscard]] const std::shared_ptr<const GroupNames>& names() const { return names_; }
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
  void Close() noexcept;

  std::shared_ptr<const GroupNames> names_;
  bool closed_ = false;
  Plan plan_;
  mutable ThreadSlots<Scratch> free_;
};

}  // namespace criba::detail
