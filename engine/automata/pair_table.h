// Numbers pairs of states in the order of their first coming.
#pragma once

#include <array>
#include <utility>

#include "engine/automata/machine.h"
#include "engine/match/state_table.h"

namespace criba::detail::automata {

class PairTable {
 public:
  StateTable::Entry Intern(State a, State b) { return table_.Intern(Key(a, b)); }
  void Expect(State a, State b) const { table_.Expect(Key(a, b)); }
  std::pair<State, State> operator[](State id) const {
    const uint64_t key = table_.key(id)[0];
    return {static_cast<State>(key >> 32), static_cast<State>(key)};
  }
  [[nodiscard]] size_t size() const { return table_.size(); }
  [[nodiscard]] size_t bytes() const { return table_.bytes(); }

 private:
  static std::array<uint64_t, 1> Key(State a, State b) { return {uint64_t{a} << 32 | b}; }

  StateTable table_;
};

}  // namespace criba::detail::automata
