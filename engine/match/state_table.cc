#include "engine/match/state_table.h"

#include <algorithm>

#include "engine/system/prefetch.h"

namespace criba::detail {
namespace {

uint32_t Hash(StateKey key) {
  constexpr uint64_t kOdd = 0x9E3779B97F4A7C15;
  uint64_t hash = key.size();
  for (const uint64_t word : key) {
    hash = (hash ^ word) * kOdd;
    hash ^= hash >> 32;
  }
  return static_cast<uint32_t>(hash * kOdd >> 32);
}

}  // namespace

StateTable::Entry StateTable::Intern(StateKey key) {
  if (2 * size() >= slots_.size()) Grow();
  const uint32_t hash = Hash(key);
  const size_t mask = slots_.size() - 1;
  size_t at = hash & mask;
  for (; slots_[at].id_plus_one != 0; at = (at + 1) & mask) {
    if (slots_[at].hash != hash) continue;
    const uint32_t id = slots_[at].id_plus_one - 1;
    const StateKey known = this->key(id);
    if (std::equal(key.begin(), key.end(), known.begin(), known.end())) return {id, false};
  }
  // In this order, running out of memory leaves the table as it was.
  if (offsets_.size() == offsets_.capacity()) offsets_.reserve(2 * offsets_.size());
  words_.insert(words_.end(), key.begin(), key.end());
  offsets_.push_back(words_.size());
  slots_[at] = {hash, static_cast<uint32_t>(size())};
  return {static_cast<uint32_t>(size() - 1), true};
}

void StateTable::Expect(StateKey key) const {
  if (!slots_.empty()) Prefetch(&slots_[Hash(key) & (slots_.size() - 1)]);
}

void StateTable::Clear() {
  words_.clear();
  offsets_.resize(1);
  std::fill(slots_.begin(), slots_.end(), Slot{});
}

void StateTable::Grow() {
  Array<Slot> grown(std::max<size_t>(32, 2 * slots_.size()));
  const size_t mask = grown.size() - 1;
  for (const Slot slot : slots_) {
    if (slot.id_plus_one == 0) continue;
    size_t at = slot.hash & mask;
    while (grown[at].id_plus_one != 0) at = (at + 1) & mask;
    grown[at] = slot;
  }
  slots_ = std::move(grown);
}

}  // namespace criba::detail
