#include "engine/match/dfa_cache.h"

#include <algorithm>
#include <bit>

namespace criba::detail {
namespace {

// Keeps offsets below the tags.
constexpr size_t kMaxBytes = size_t{1} << 29;
// Building a state costs about as much as this many steps of the bit NFA save.
constexpr size_t kBytesToPayForState = 16;

}  // namespace

DfaCache::DfaCache(const Alphabet& alphabet, DfaBudget& budget)
    : stride_(static_cast<uint32_t>(alphabet.size() + 1)), budget_(budget) {
  budget_.caches.push_back(this);
}

DfaCache::State DfaCache::Add(StateKey key) {
  // The row comes first, so that running out of memory leaves no key without one.
  table_.resize((keys_.size() + 1) * stride_, kUnknown);
  const StateTable::Entry entry = keys_.Intern(key);
  if (entry.is_new) {
    table_.back() = entry.id;
    const size_t bytes = keys_.bytes() + table_.size() * sizeof(State);
    budget_.statistics.dfa_cache_bytes += bytes - std::exchange(bytes_, bytes);
    ++budget_.statistics.dfa_states;
  }
  return entry.id * stride_ | State{std::bit_cast<DfaHeader>(key[0]).tags} << kTagShift;
}

void DfaCache::Clear() {
  keys_.Clear();
  table_.clear();
  for (const uint8_t later : {DfaHeader::kStartsLater, uint8_t{0}}) {
    for (int side = 0; side < kSideCount; ++side) {
      const auto header = std::bit_cast<uint64_t>(
          DfaHeader{.starts = static_cast<uint8_t>(DfaHeader::kStartsNext | later),
                    .last = static_cast<Side>(side)});
      Add({&header, 1});
      --budget_.statistics.dfa_states;
    }
  }
}

void DfaCache::MakeRoom() {
  thrashed_ = scanned_ < kBytesToPayForState * keys_.size();
  scanned_ = 0;
  ++budget_.statistics.dfa_cache_clears;
  for (DfaCache* other : budget_.caches) {
    if (other == this || other->table_.empty()) continue;
    other->keys_ = StateTable();
    other->table_ = std::vector<State>();
    budget_.statistics.dfa_cache_bytes -= std::exchange(other->bytes_, 0);
  }
  Clear();
}

DfaCache::State DfaCache::Intern(StateKey key) {
  if (!seeded()) Clear();
  if (budget_.statistics.dfa_cache_bytes > std::min(budget_.limit, kMaxBytes)) MakeRoom();
  return Add(key);
}

DfaCache::State DfaCache::Connect(State from, Symbol symbol, StateKey key) {
  const size_t clears = budget_.statistics.dfa_cache_clears;
  const State to = Intern(key);
  if (clears == budget_.statistics.dfa_cache_clears) table_[(from & kOffset) + symbol] = to;
  return to;
}

}  // namespace criba::detail
