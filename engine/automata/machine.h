// The automaton as the algorithms see it, and the way to build one.
//
// Arcs lie in one array, grouped by source (compressed sparse rows). A state costs 5 bytes and an
// arc 8, and numbered states have no names.
#pragma once

#include <criba/automaton_values.h>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/automata/alphabet.h"
#include "engine/automata/context.h"
#include "engine/system/array.h"

namespace criba::detail::automata {

using fa::Arc;
using fa::State;

inline constexpr State kNoState = UINT32_MAX;

// A list of arcs for each state.
struct Rows {
  Array<uint32_t> first;  // Where each row starts in `arcs`, and where the last one ends.
  Array<Arc> arcs;

  std::span<const Arc> operator[](size_t state) const {
    return {arcs.data() + first[state], arcs.data() + first[state + 1]};
  }
};

// Refuses more arcs than `Rows::first` can count.
void CheckArcs(size_t arcs);

// What a row is ordered by.
inline uint64_t Rank(Arc arc) { return uint64_t{arc.symbol} << 32 | arc.to; }

// The arcs on `symbol` in a row that is in order.
std::span<const Arc> ArcsOn(std::span<const Arc> row, Symbol symbol);

struct Machine {
  Alphabet alphabet;
  Rows rows;  // Each by symbol, then by target, with no repeats; ε comes last.
  Array<uint8_t> accepting;
  std::vector<std::string> names;  // One for each state, all different; or none.
  State start = 0;
  bool deterministic = true;
  bool has_epsilon = false;
  bool known_live = false;  // If set, no state but perhaps the start is dead.

  [[nodiscard]] size_t size() const { return accepting.size(); }
  [[nodiscard]] std::string Name(State state) const {
    return names.empty() ? std::to_string(state) : names[state];
  }
  // The same arcs backwards, with rows in no order.
  [[nodiscard]] Rows Incoming() const;
};

// A step that may have nothing to do takes and returns one of these, and so copies nothing.
using Ref = std::shared_ptr<const Machine>;

inline Ref Share(Machine machine) { return std::make_shared<const Machine>(std::move(machine)); }

// Takes arcs in any order, with repeats. It is fastest when their sources come in order.
class Builder {
 public:
  explicit Builder(Context& context) : context_(context) {}

  // Makes room for this many more arcs, which are read or copied and so free of the memory limit.
  void Reserve(size_t arcs);

  void Add(State from, Symbol symbol, State to) {
    if (rows_.arcs.size() == rows_.arcs.capacity()) Grow();
    if (from + 1 != rows_.first.size()) NoteSource(from);
    rows_.arcs.push_back({symbol, to});
  }
  void Add(State from, std::span<const Symbol> symbols, State to) {
    for (const Symbol symbol : symbols) Add(from, symbol, to);
  }
  void Accept(State state) { accepting_.push_back(state); }

  // If `symbol_of` is not empty, it translates the symbols that Add was given, ε aside.
  Machine Finish(Alphabet alphabet, size_t states, State start,
                 std::span<const Symbol> symbol_of = {}) &&;

 private:
  void Grow();
  void NoteSource(State from);

  Context& context_;
  Rows rows_;
  // Once arcs have come out of order, the source of each stands here in place of `rows_.first`.
  Array<State> sources_;
  Array<State> accepting_;
};

// Calls `visit(to, symbols)` for each target of a row, in order, with the symbols that lead there.
void ForEachTarget(std::span<const Arc> row,
                   const std::function<void(State, std::span<const Symbol>)>& visit);

}  // namespace criba::detail::automata
