#include "engine/automata/subsets.h"

#include <algorithm>
#include <bit>

namespace criba::detail::automata {
namespace {

// A bitset of this many states is one cache line. Lists are shorter for most sets of a larger NFA.
constexpr size_t kMostBitsetStates = 512;
// With more symbols than this, looking at each one's bitset costs more than sorting lists.
constexpr size_t kMostBitsetSymbols = 256;

// Targets wait until their keys have this many words, and are then interned together.
constexpr size_t kBatchWords = 128;

// A list has two states in a word; an odd one is filled up with kNoState.
State ListAt(StateKey key, size_t i) { return static_cast<State>(key[i / 2] >> (i % 2 * 32)); }

size_t ListSize(StateKey key) {
  return 2 * key.size() - (!key.empty() && key.back() >> 32 == kNoState ? 1 : 0);
}

void SetBit(uint64_t* words, State state) { words[state / 64] |= uint64_t{1} << state % 64; }

bool Reads(const Machine& nfa, State state) {
  return !nfa.rows[state].empty() && nfa.rows[state][0].symbol != kEpsilon;
}

}  // namespace

Subsets::Subsets(const Machine& nfa, Members members, Context& context)
    : nfa_(nfa), context_(context), members_(members), closer_(nfa.rows) {
  if (nfa.deterministic) return;
  if (nfa.size() <= kMostBitsetStates && nfa.alphabet.size() <= kMostBitsetSymbols) {
    PrepareBitsets();
  } else {
    buckets_.resize(nfa.alphabet.size());
  }
  std::vector<State> start = {nfa.start};
  std::vector<uint64_t> key;
  AppendKey(start, key);
  Intern(key);
}

void Subsets::PrepareBitsets() {
  width_ = (nfa_.size() + 63) / 64;
  accepting_.resize(width_);
  reading_.resize(width_);
  gathered_.resize(width_ * nfa_.alphabet.size());
  std::vector<State> closure;
  for (State state = 0; state < nfa_.size(); ++state) {
    if (nfa_.accepting[state] != 0) SetBit(accepting_.data(), state);
    if (Reads(nfa_, state)) SetBit(reading_.data(), state);
    closure = {state};
    AppendKey(closure, closures_);
  }
}

void Subsets::AppendKey(std::vector<State>& states, std::vector<uint64_t>& words) {
  closer_.Close(states);
  if (members_ == Members::kImportant) {
    std::erase_if(states, [&](State s) { return nfa_.accepting[s] == 0 && !Reads(nfa_, s); });
  }
  if (width_ > 0) {
    words.resize(words.size() + width_);
    for (const State state : states) SetBit(&words[words.size() - width_], state);
    return;
  }
  for (size_t i = 0; i < states.size(); i += 2) {
    words.push_back(uint64_t{i + 1 < states.size() ? states[i + 1] : kNoState} << 32 | states[i]);
  }
}

// kWidth is `width_`, or 0 for any.
template <size_t kWidth>
void Subsets::FindBitsetTargets(StateKey set) {
  const size_t width = kWidth > 0 ? kWidth : width_;
  for (size_t word = 0; word < width; ++word) {
    for (uint64_t bits = set[word] & reading_[word]; bits != 0; bits &= bits - 1) {
      for (const Arc arc : nfa_.rows[word * 64 + std::countr_zero(bits)]) {
        if (arc.symbol == kEpsilon) break;
        for (size_t i = 0; i < width; ++i) {
          gathered_[arc.symbol * width + i] |= closures_[arc.to * width + i];
        }
      }
    }
  }
  for (Symbol symbol = 0; symbol * width < gathered_.size(); ++symbol) {
    const std::span<uint64_t> target(&gathered_[symbol * width], width);
    if (std::ranges::all_of(target, [](uint64_t word) { return word == 0; })) continue;
    for (uint64_t& word : target) targets_.words.push_back(std::exchange(word, 0));
    targets_.symbols.push_back(symbol);
    targets_.ends.push_back(static_cast<uint32_t>(targets_.words.size()));
  }
}

void Subsets::FindListTargets(State set) {
  std::vector<Symbol> symbols;
  const StateKey key = table_.key(set);
  for (size_t i = 0, size = ListSize(key); i < size; ++i) {
    for (const Arc arc : nfa_.rows[ListAt(key, i)]) {
      if (arc.symbol == kEpsilon) break;
      if (buckets_[arc.symbol].empty()) symbols.push_back(arc.symbol);
      buckets_[arc.symbol].push_back(arc.to);
    }
  }
  std::sort(symbols.begin(), symbols.end());
  for (const Symbol symbol : symbols) {
    AppendKey(buckets_[symbol], targets_.words);
    if (buckets_[symbol].empty()) continue;
    buckets_[symbol].clear();
    targets_.symbols.push_back(symbol);
    targets_.ends.push_back(static_cast<uint32_t>(targets_.words.size()));
  }
}

void Subsets::FindTargets(State set) {
  if (width_ == 0) {
    FindListTargets(set);
  } else if (width_ == 1) {
    FindBitsetTargets<1>(table_.key(set));
  } else {
    FindBitsetTargets<0>(table_.key(set));
  }
}

State Subsets::Intern(StateKey key) {
  const auto [id, is_new] = table_.Intern(key);
  if (!is_new) return id;
  bool accepts = false;
  if (width_ > 0) {
    for (size_t i = 0; i < width_; ++i) accepts |= (key[i] & accepting_[i]) != 0;
  } else {
    for (size_t i = 0, size = ListSize(key); i < size; ++i) {
      accepts |= nfa_.accepting[ListAt(key, i)] != 0;
    }
  }
  accepts_.push_back(accepts ? 1 : 0);
  return id;
}

void Subsets::InternTargets() {
  const size_t count = targets_.symbols.size();
  for (size_t i = 0; i < count; ++i) table_.Expect(targets_.key(i));
  for (size_t i = 0; i < count; ++i) {
    arcs_.push_back({targets_.symbols[i], Intern(targets_.key(i))});
  }
  targets_.symbols.clear();
  targets_.ends.clear();
  targets_.words.clear();
  context_.CheckStates(size());
  context_.CheckBytes(bytes());
  CheckArcs(arcs_.size());
}

void Subsets::Expect(State set) {
  if (set == kNoState || nfa_.deterministic) return;
  if (set >= rows_.size()) rows_.resize(size());
  if (rows_[set].first != kNoState) return;
  const size_t waiting = targets_.symbols.size();
  FindTargets(set);
  rows_[set] = {static_cast<uint32_t>(arcs_.size() + waiting),
                static_cast<uint32_t>(targets_.symbols.size() - waiting)};
  if (targets_.words.size() >= kBatchWords) InternTargets();
}

std::span<const Arc> Subsets::Row(State set) {
  if (set == kNoState) return {};
  if (nfa_.deterministic) return nfa_.rows[set];
  if (set >= rows_.size() || rows_[set].first == kNoState) Expect(set);
  if (!targets_.symbols.empty()) InternTargets();
  return std::span(arcs_).subspan(rows_[set].first, rows_[set].size);
}

State Subsets::Step(State set, Symbol symbol) {
  const std::span<const Arc> arcs = ArcsOn(Row(set), symbol);
  return arcs.empty() ? kNoState : arcs[0].to;
}

Rows Subsets::BuildAll() {
  Rows rows;
  rows.first.push_back(0);
  for (State set = 0; set < size();) {
    FindTargets(set);
    rows.first.push_back(static_cast<uint32_t>(arcs_.size() + targets_.symbols.size()));
    if (set % 1024 == 0) context_.Progress(size(), "subsets");
    if (++set == size() || targets_.words.size() >= kBatchWords) InternTargets();
  }
  rows.arcs = std::move(arcs_);
  return rows;
}

std::vector<State> Subsets::MembersOf(State set) const {
  if (set == kNoState) return {};
  if (nfa_.deterministic) return {set};
  const StateKey key = table_.key(set);
  std::vector<State> members;
  for (size_t word = 0; word < width_; ++word) {
    for (uint64_t bits = key[word]; bits != 0; bits &= bits - 1) {
      members.push_back(static_cast<State>(word * 64 + std::countr_zero(bits)));
    }
  }
  for (size_t i = 0; width_ == 0 && i < ListSize(key); ++i) members.push_back(ListAt(key, i));
  return members;
}

bool Subsets::Contains(State set, State member) const {
  if (set == kNoState || member == kNoState) return false;
  if (nfa_.deterministic) return set == member;
  const StateKey key = table_.key(set);
  if (width_ > 0) return (key[member / 64] >> member % 64 & 1) != 0;
  return std::ranges::any_of(key, [member](uint64_t word) {
    return static_cast<State>(word) == member || word >> 32 == member;
  });
}

bool Subsets::Includes(State set, State subset) const {
  if (set == subset || subset == kNoState) return true;
  if (set == kNoState || nfa_.deterministic) return false;
  const StateKey large = table_.key(set);
  const StateKey small = table_.key(subset);
  if (width_ > 0) {
    return std::ranges::equal(large, small, [](uint64_t a, uint64_t b) { return (b & ~a) == 0; });
  }
  const size_t wanted = ListSize(small);
  size_t found = 0;
  for (size_t i = 0, size = ListSize(large); found < wanted && wanted - found <= size - i; ++i) {
    if (ListAt(large, i) > ListAt(small, found)) return false;
    if (ListAt(large, i) == ListAt(small, found)) ++found;
  }
  return found == wanted;
}

}  // namespace criba::detail::automata
