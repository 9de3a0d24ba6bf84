#include "engine/api/compiled.h"

#include <new>

namespace criba::detail {

Compiled::~Compiled() {
  free_.ForEach([](Scratch* scratch) {
    while (scratch != nullptr) Discard(std::exchange(scratch, scratch->next_free));
  });
}

Scratch* Compiled::Make() const { return new Scratch(*this, plan_); }

void Compiled::Discard(Scratch* scratch) noexcept { delete scratch; }

void Compiled::GiveBack(Scratch* scratch) const noexcept {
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
