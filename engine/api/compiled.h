// What a Regex points to: the Plan, and the scratch objects that it supplies to threads unasked.
#pragma once

#include <criba/regex.h>

#include <memory>

#include "engine/api/group_names.h"
#include "engine/api/scratch.h"
#include "engine/api/thread_slots.h"
#include "engine/plan/plan.h"

namespace criba::detail {

class Compiled {
 public:
  Compiled(Expr expr, const Options& options);
  ~Compiled();

  // Null if no group has a name.
  [[nodiscard]] const std::shared_ptr<const GroupNames>& names() const { return names_; }
  [[nodiscard]] const Plan& plan() const { return *plan_; }
  [[nodiscard]] Statistics statistics() const;

  // Whether `input` plainly has no match. It takes no scratch, as it changes nothing that matters.
  [[nodiscard]] bool Rejects(const Input& input) const {
    if (input.window.start > input.window.end) return true;
    ScratchHolder* holder = rings_.Mine();
    Scratch* scratch = holder != nullptr ? holder->idle() : nullptr;
    return scratch != nullptr && scratch->finder.Rejects(input);
  }

  // Takes one of this thread's holders: if it can, the one that it took last.
  [[nodiscard]] ScratchHolder& Take() const {
    ScratchHolder*& holder = rings_.Mine();
    if (holder == nullptr || holder->taken()) [[unlikely]] {
      holder = NextFree(holder);
    }
    holder->Take();
    return *holder;
  }

  // Returns `search(scratch)`.
  template <class Search>
  auto With(const Search& search) const {
    const Loan loan{Take()};
    return loan.holder.Run(search);
  }

 private:
  struct Loan {
    ~Loan() { holder.PutBack(); }

    ScratchHolder& holder;
  };

  ScratchHolder* NextFree(ScratchHolder* last) const;

  std::shared_ptr<const GroupNames> names_;
  std::shared_ptr<const Plan> plan_;
  mutable ThreadSlots<ScratchHolder> rings_;
};

}  // namespace criba::detail
