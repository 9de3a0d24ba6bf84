// Which states can be reached from which: closures, dead and unreachable states, and trimming.
#pragma once

#include <span>
#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

// One byte for each state, 0 or 1.
using Marks = Array<uint8_t>;

// Closes sets under ε-arcs, each in time proportional to its closure.
class Closer {
 public:
  // `rows` are in order, as a Machine's are.
  explicit Closer(const Rows& rows) : rows_(rows) {}

  // Also sorts the set and drops its repeats.
  void Close(std::vector<State>& states);

 private:
  const Rows& rows_;
  Marks seen_;  // Made at first need, which a DFA never has. All clear between calls.
};

// The targets of the arcs on `symbol`, in increasing order.
std::vector<State> Move(const Machine& machine, std::span<const State> states, Symbol symbol);
bool AnyAccepts(const Machine& machine, std::span<const State> states);
std::vector<State> StatesWith(const Marks& marks, bool value);

Marks Reachable(const Machine& machine);
// The states that lead to an accepting one.
Marks Live(const Machine& machine, Context& context);

// The marked states, in their order. The start stays, with no arcs if it is not marked. With
// `keep_numbers`, states that have no names get their old numbers as names.
Machine Restrict(const Machine& machine, const Marks& keep, bool keep_numbers, Context& context);

Ref RemoveUnreachable(const Ref& machine, Context& context);
Ref RemoveDead(const Ref& machine, Context& context);
Ref Trim(const Ref& machine, Context& context);

}  // namespace criba::detail::automata
