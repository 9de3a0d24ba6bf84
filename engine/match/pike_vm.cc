#include "engine/match/pike_vm.h"

#include <algorithm>
#include <utility>

namespace criba::detail {

// Adds the ε-closure of `state`, depth first, which is the order of priority.
void PikeVm::AddThreads(const Nfa& nfa, Nfa::StateId state, size_t at, LookSet looks,
                        Threads& threads) {
  tasks_.assign(1, {.state = state});
  while (!tasks_.empty()) {
    const Task task = tasks_.back();
    tasks_.pop_back();
    if (task.slot != Task::kNoSlot) {
      slots_[task.slot] = task.value;
      continue;
    }
    for (Nfa::StateId id = task.state; threads.seen.Insert(id); id = nfa[id].next) {
      const uint32_t argument = nfa[id].argument;
      if (nfa[id].kind == Nfa::Kind::kSplit) {
        tasks_.push_back({.state = argument});
      } else if (nfa[id].kind == Nfa::Kind::kLook) {
        if ((looks & argument) == 0) break;
      } else if (nfa[id].kind != Nfa::Kind::kSave) {
        threads.states.push_back(id);
        threads.slots.insert(threads.slots.end(), slots_.begin(), slots_.end());
        break;
      } else if (argument < slots_.size()) {
        tasks_.push_back({.slot = argument, .value = std::exchange(slots_[argument], at)});
      }
    }
  }
}

bool PikeVm::Find(const Nfa& nfa, bool longest, const Query& query, GroupSpans groups,
                  Outcome& best) {
  const size_t width = std::max<size_t>(1, 2 * groups.size());
  const auto clear = [&](Threads& threads) {
    threads.states.clear();
    threads.slots.clear();
    threads.seen.Reset(nfa.size());
  };
  const auto looks_at = [&](size_t at) {
    return nfa.looks() == 0 ? 0 : nfa.units().LooksAt(query.text, at);
  };
  // The two lists keep their roles from one search to the next, and so their sizes.
  Threads* current = &current_;
  Threads* next = &next_;
  clear(*current);

  bool found = best.NoneBefore(query.end + 1);
  for (size_t at = query.from;;) {
    if (!found && (!query.anchored || at == query.from)) {
      slots_.assign(width, Span::kUnset);
      slots_[0] = at;
      AddThreads(nfa, nfa.start(), at, looks_at(at), *current);
    } else if (current->states.empty()) {
      break;
    }
    best.examined = at;
    const Decoded unit = at < query.end ? nfa.units().At(query.text, at) : Decoded{};
    const LookSet looks = looks_at(at + unit.size);
    clear(*next);
    for (size_t i = 0; i < current->states.size(); ++i) {
      const Nfa::State& state = nfa[current->states[i]];
      const size_t* slots = &current->slots[i * width];
      if (found && slots[0] > best.start) break;
      if (state.kind != Nfa::Kind::kMatch) {
        if (at == query.end || !nfa.Consumes(state, unit.value)) continue;
        slots_.assign(slots, slots + width);
        AddThreads(nfa, state.next, at + unit.size, looks, *next);
      } else if ((!query.to_end || at == query.end) && !(found && best.end == at)) {
        found = best.Found(slots[0], at, state.argument);
        for (size_t slot = 0; slot < 2 * groups.size(); ++slot) SetSlot(groups, slot, slots[slot]);
        if (!groups.empty()) groups[0].end = at;
        // The threads after this one have less priority.
        if (!longest) break;
      }
    }
    if (at == query.end) break;
    std::swap(current, next);
    at += unit.size;
  }
  return found;
}

}  // namespace criba::detail
