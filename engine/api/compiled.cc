#include "engine/api/compiled.h"

#include <new>

namespace criba::detail {
namespace {

std::shared_ptr<const GroupNames> TakeNames(Expr& expr) {
  if (expr.group_names.empty()) return nullptr;
  return std::make_shared<const GroupNames>(std::exchange(expr.group_names, {}));
}

}  // namespace

Compiled::Compiled(Expr expr, const Options& options)
    : names_(TakeNames(expr)), plan_(std::move(expr), options) {}

std::shared_ptr<const Compiled> Compiled::Open(Expr expr, const Options& options) {
  const auto compiled = std::make_shared<Compiled>(std::move(expr), options);
  return {compiled.get(), [compiled](const Compiled*) { compiled->Close(); }};
}

void Compiled::Close() noexcept {
  closed_ = true;
  free_.ForEach([](Scratch* scratch) {
    while (scratch != nullptr) Discard(std::exchange(scratch, scratch->next_free));
  });
}

Scratch* Compiled::Make() const { return new Scratch(shared_from_this(), plan_); }

void Compiled::Discard(Scratch* scratch) noexcept { delete scratch; }

void Compiled::GiveBack(Scratch* scratch) const noexcept {
  if (closed_) return Discard(scratch);
  try {
    scratch->next_free = std::exchange(free_.Mine(), scratch);
  } catch (const std::bad_alloc&) {
    Discard(scratch);
  }
}

Statistics Compiled::statistics() const {
  Statistics total;
  free_.ForEach([&](const Scratch* scratch) {
    for (; scratch != nullptr; scratch = scratch->next_free) {
      const Statistics& own = scratch->finder.statistics();
      total.dfa_states += own.dfa_states;
      total.dfa_cache_bytes += own.dfa_cache_bytes;
      total.dfa_cache_clears += own.dfa_cache_clears;
      total.bit_nfa_takeovers += own.bit_nfa_takeovers;
    }
  });
  return total;
}

}  // namespace criba::detail
