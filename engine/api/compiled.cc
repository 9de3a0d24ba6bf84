#include "engine/api/compiled.h"

#include <utility>

namespace criba::detail {
namespace {

std::shared_ptr<const GroupNames> TakeNames(Expr& expr) {
  if (expr.group_names.empty()) return nullptr;
  return std::make_shared<const GroupNames>(std::exchange(expr.group_names, {}));
}

// `visit` may delete the holder that it is given.
template <class Visit>
void ForEachHolder(const ThreadSlots<ScratchHolder>& rings, const Visit& visit) {
  rings.ForEach([&](ScratchHolder* last) {
    if (last == nullptr) return;
    for (ScratchHolder* holder = last->next; holder != last;) {
      visit(*std::exchange(holder, holder->next));
    }
    visit(*last);
  });
}

}  // namespace

Compiled::Compiled(Expr expr, const Options& options)
    : names_(TakeNames(expr)), plan_(std::make_shared<const Plan>(std::move(expr), options)) {}

Compiled::~Compiled() {
  ForEachHolder(rings_, [](ScratchHolder& holder) { holder.LetGo(); });
}

// It looks at only a few, so that keeping n ranges at once does not take n^2 steps.
ScratchHolder* Compiled::NextFree(ScratchHolder* last) const {
  constexpr int kMaxLooks = 16;
  if (last == nullptr) return new ScratchHolder(plan_);
  for (int looks = 0; looks < kMaxLooks; ++looks) {
    last = last->next;
    if (!last->taken()) return last;
  }
  auto* made = new ScratchHolder(plan_);
  made->next = std::exchange(last->next, made);
  return made;
}

Statistics Compiled::statistics() const {
  Statistics total;
  ForEachHolder(rings_, [&](ScratchHolder& holder) {
    const Scratch* scratch = holder.idle();
    if (scratch == nullptr) return;
    const Statistics& own = scratch->finder.statistics();
    total.dfa_states += own.dfa_states;
    total.dfa_cache_bytes += own.dfa_cache_bytes;
    total.dfa_cache_clears += own.dfa_cache_clears;
    total.bit_nfa_takeovers += own.bit_nfa_takeovers;
  });
  return total;
}

}  // namespace criba::detail
