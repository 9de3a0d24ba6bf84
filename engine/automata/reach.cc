#include "engine/automata/reach.h"

#include <algorithm>
#include <atomic>
#include <cstring>

#include "engine/automata/sorted.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

// Marks all that the marked states lead to.
void Spread(const Rows& rows, Marks& marks) {
  std::vector<State> queue = StatesWith(marks, true);
  for (size_t next = 0; next < queue.size(); ++next) {
    for (const Arc arc : rows[queue[next]]) {
      if (marks[arc.to] != 0) continue;
      marks[arc.to] = 1;
      queue.push_back(arc.to);
    }
  }
}

// Sets `next` to `marks` and the states with a marked successor, and returns whether a further
// sweep could mark more. Within its own piece a thread sees its new marks, and it goes backwards,
// as arcs tend to go forwards.
bool Sweep(const Machine& machine, const Marks& marks, Marks& next, Context& context) {
  std::atomic<bool> any_marked = false;
  std::atomic<bool> any_left = false;
  context.ForEach(machine.size(), Context::kGrain, [&](size_t begin, size_t end) {
    const uint8_t* const old = marks.data();
    uint8_t* const mark = next.data();
    std::copy(old + begin, old + end, mark + begin);
    const auto leads_on = [=](Arc arc) {
      return (arc.to - begin < end - begin ? mark : old)[arc.to] != 0;
    };
    for (size_t state = end; state-- > begin;) {
      if (mark[state] == 0) {
        mark[state] = std::ranges::any_of(machine.rows[state], leads_on) ? 1 : 0;
      }
    }
    if (!std::equal(old + begin, old + end, mark + begin)) any_marked = true;
    if (std::memchr(mark + begin, 0, end - begin) != nullptr) any_left = true;
  });
  return any_marked && any_left;
}

Ref RemoveUnmarked(const Ref& machine, const Marks& keep, bool dead, Context& context) {
  // A small automaton is read by people, who expect state 7 to stay state 7.
  constexpr size_t kMostNumbersKept = 1000;
  if (std::memchr(keep.data(), 0, keep.size()) == nullptr) return machine;
  if (context.tracing()) {
    context.Trace((dead ? "Dead states: " : "Unreachable states: ") +
                  SpellSet(*machine, StatesWith(keep, false)));
  }
  Machine result = Restrict(*machine, keep, machine->size() <= kMostNumbersKept, context);
  result.known_live = dead || machine->known_live;
  return Share(std::move(result));
}

}  // namespace

void Closer::Close(std::vector<State>& states) {
  if (states.empty()) return;
  if (const std::span<const Arc> row = rows_[states[0]];
      states.size() == 1 && (row.empty() || row.back().symbol != kEpsilon)) {
    return;
  }
  seen_.resize(rows_.first.size(), 0);
  const auto is_new = [&](State state) { return std::exchange(seen_[state], 1) == 0; };
  size_t kept = 0;
  for (const State state : states) {
    if (is_new(state)) states[kept++] = state;
  }
  states.resize(kept);
  for (size_t next = 0; next < states.size(); ++next) {
    const std::span<const Arc> row = rows_[states[next]];
    for (auto arc = row.rbegin(); arc != row.rend() && arc->symbol == kEpsilon; ++arc) {
      if (is_new(arc->to)) states.push_back(arc->to);
    }
  }
  for (const State state : states) seen_[state] = 0;
  std::sort(states.begin(), states.end());
}

std::vector<State> Move(const Machine& machine, std::span<const State> states, Symbol symbol) {
  std::vector<State> targets;
  for (const State state : states) {
    for (const Arc arc : ArcsOn(machine.rows[state], symbol)) targets.push_back(arc.to);
  }
  SortUnique(targets);
  return targets;
}

bool AnyAccepts(const Machine& machine, std::span<const State> states) {
  return std::ranges::any_of(states, [&](State state) { return machine.accepting[state] != 0; });
}

std::vector<State> StatesWith(const Marks& marks, bool value) {
  std::vector<State> states;
  for (State state = 0; state < marks.size(); ++state) {
    if ((marks[state] != 0) == value) states.push_back(state);
  }
  return states;
}

Marks Reachable(const Machine& machine) {
  Marks marks(machine.size(), 0);
  marks[machine.start] = 1;
  Spread(machine.rows, marks);
  return marks;
}

// Parallel sweeps settle most automata. Long backward paths need the reversed arcs, which are
// built on one thread.
Marks Live(const Machine& machine, Context& context) {
  constexpr int kMostSweeps = 12;
  Marks marks = machine.accepting;
  Marks next(machine.size());
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    if (!Sweep(machine, marks, next, context)) return next;
    marks.swap(next);
  }
  Spread(machine.Incoming(), marks);
  return marks;
}

Machine Restrict(const Machine& machine, const Marks& keep, bool keep_numbers, Context& context) {
  Array<State> number(machine.size());
  std::vector<std::string> names;
  State count = 0;
  for (State state = 0; state < machine.size(); ++state) {
    if (keep[state] == 0 && state != machine.start) continue;
    number[state] = count++;
    if (keep_numbers || !machine.names.empty()) names.push_back(machine.Name(state));
  }
  Builder builder(context);
  builder.Reserve(machine.rows.arcs.size());
  for (State state = 0; state < machine.size(); ++state) {
    if (keep[state] == 0) continue;
    if (machine.accepting[state] != 0) builder.Accept(number[state]);
    for (const Arc arc : machine.rows[state]) {
      if (keep[arc.to] != 0) builder.Add(number[state], arc.symbol, number[arc.to]);
    }
  }
  Machine result = std::move(builder).Finish(machine.alphabet, count, number[machine.start]);
  result.names = std::move(names);
  return result;
}

Ref RemoveUnreachable(const Ref& machine, Context& context) {
  return RemoveUnmarked(machine, Reachable(*machine), false, context);
}

Ref RemoveDead(const Ref& machine, Context& context) {
  if (machine->known_live) return machine;
  return RemoveUnmarked(machine, Live(*machine, context), true, context);
}

Ref Trim(const Ref& machine, Context& context) {
  return RemoveDead(RemoveUnreachable(machine, context), context);
}

}  // namespace criba::detail::automata
