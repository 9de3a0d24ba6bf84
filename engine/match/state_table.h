// The hash table of subset construction: it gives each distinct key a dense number.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/system/array.h"

namespace criba::detail {

// A set of NFA states, as a bitset or as a list, in any number of words.
using StateKey = std::span<const uint64_t>;

class StateTable {
 public:
  struct Entry {
    uint32_t id = 0;
    bool is_new = false;
  };

  // Numbers keys from 0 in the order of their first coming. `key` must not be the table's own.
  Entry Intern(StateKey key);
  // Asks for the memory that interning `key` reads first, so that several cache misses overlap.
  void Expect(StateKey key) const;

  // Lasts until the next Intern or Clear.
  [[nodiscard]] StateKey key(uint32_t id) const {
    return {words_.data() + offsets_[id], offsets_[id + 1] - offsets_[id]};
  }
  [[nodiscard]] size_t size() const { return offsets_.size() - 1; }
  // The memory that the keys and the slots in use take.
  [[nodiscard]] size_t bytes() const {
    return (words_.size() + offsets_.size()) * sizeof(uint64_t) + size() * 3 * sizeof(Slot);
  }

  // Forgets all keys, and keeps the memory.
  void Clear();

 private:
  struct Slot {
    uint32_t hash = 0;
    uint32_t id_plus_one = 0;
  };

  void Grow();

  Array<uint64_t> words_;
  Array<size_t> offsets_ = {0};
  Array<Slot> slots_;  // Linear probing; a power of two, at most half full.
};

}  // namespace criba::detail
