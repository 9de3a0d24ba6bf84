// Partition refinement by hashing. A state's signature is a hash of what is known about its future,
// so equivalent states always have the same one. States are grouped by signature, and the groups
// are then checked arc by arc: a collision, or too few rounds, costs time and never an answer.
#include <algorithm>
#include <atomic>
#include <bit>

#include "engine/automata/first_equals.h"
#include "engine/automata/minimize.h"
#include "engine/system/prefetch.h"

namespace criba::detail::automata {
namespace {

// Its lowest bit says whether the state accepts.
using Signature = uint64_t;

uint64_t Mix(uint64_t known, uint64_t more) {
  const auto product = static_cast<__uint128_t>(std::rotl(known, 23) + more) * 0x9E3779B97F4A7C15;
  return static_cast<uint64_t>(product >> 64) ^ static_cast<uint64_t>(product);
}

Signature Seal(uint64_t hash, Signature old) { return (hash & ~uint64_t{1}) | (old & 1); }

// `old`, extended by the signatures of the states that `row` leads to.
inline Signature Extend(Signature old, std::span<const Arc> row, const Signature* signatures) {
  uint64_t hash = old;
  for (const Arc arc : row) {
    hash = Mix(hash, signatures[arc.to] + (arc.symbol + uint64_t{1}) * 0xD6E8FEB86659FD93);
  }
  return Seal(hash, old);
}

// Runs ahead of a loop over the rows of some states, and asks for what their targets index.
class ArcScout {
 public:
  ArcScout(const Rows& rows, size_t end) : end_(rows.arcs.data() + rows.first[end]) {}

  template <class T>
  void Pass(std::span<const Arc> row, const T* values) const {
    constexpr size_t kLead = 4 * kLookAhead;
    if (end_ - row.data() < static_cast<ptrdiff_t>(row.size() + kLead)) return;
    for (const Arc arc : std::span(row.data() + kLead, row.size())) Prefetch(values + arc.to);
  }

 private:
  const Arc* end_;
};

class Refiner {
 public:
  Refiner(const Machine& dfa, Context& context)
      : dfa_(dfa),
        context_(context),
        grain_(std::max<size_t>(
            1, Context::kGrain * dfa.size() / std::max(dfa.size(), dfa.rows.arcs.size() / 2))),
        signatures_(dfa.size()) {}

  // Signs each state after its successors, which tells all in one pass. Fails if there is a cycle.
  bool SignAcyclic() {
    // No cycle is possible if all arcs go forwards, as in a trie that is built word by word.
    for (auto state = static_cast<State>(dfa_.size()); state-- > 0;) {
      const std::span<const Arc> row = dfa_.rows[state];
      if (std::ranges::any_of(row, [state](Arc arc) { return arc.to <= state; })) {
        return SignDepthFirst(state + 1);
      }
      signatures_[state] = Extend(dfa_.accepting[state], row, signatures_.data());
    }
    return true;
  }

  void SignByAcceptance() {
    next_.resize(dfa_.size());
    ForEachState([&](size_t state) { signatures_[state] = dfa_.accepting[state]; });
  }

  // One round of Moore's algorithm: looks one symbol further.
  void Round() {
    const Signature* const old = signatures_.data();
    Signature* const next = next_.data();
    context_.ForEach(dfa_.size(), grain_, [&](size_t begin, size_t end) {
      const ArcScout scout(dfa_.rows, end);
      for (size_t state = begin; state < end; ++state) {
        const std::span<const Arc> row = dfa_.rows[state];
        scout.Pass(row, old);
        next[state] = Extend(old[state], row, old);
      }
    });
    Advance();
  }

  // Looks along the path of each state's first arcs, twice as far in each pass. Rings and chains,
  // which would take a round for each state, take log n passes.
  void LeapAlongPaths() {
    Array<State> ahead(dfa_.size());
    Array<State> further(dfa_.size());
    ForEachState([&](size_t state) {
      ahead[state] = dfa_.rows[state].empty() ? static_cast<State>(state) : dfa_.rows[state][0].to;
    });
    for (size_t distance = 1; distance < dfa_.size(); distance *= 2) {
      ForEachState([old = signatures_.data(), next = next_.data(), from = ahead.data(),
                    to = further.data()](size_t state) {
        next[state] = Seal(Mix(old[state], old[from[state]]), old[state]);
        to[state] = from[from[state]];
      });
      ahead.swap(further);
      Advance();
    }
  }

  // The number of different signatures among some states, spread with no period of their own.
  [[nodiscard]] size_t CountSample() const {
    std::vector<Signature> seen(std::bit_ceil(4 * sample_size()), 0);
    size_t count = 0;
    for (size_t i = 0; i < sample_size(); ++i) {
      const size_t stride = dfa_.size() / sample_size();
      const size_t state = i * dfa_.size() / sample_size() + Mix(0, i) % stride;
      const Signature key = Mix(0, signatures_[state]) | 1;
      size_t slot = (key >> 32) & (seen.size() - 1);
      while (seen[slot] != 0 && seen[slot] != key) slot = (slot + 1) & (seen.size() - 1);
      count += std::exchange(seen[slot], key) == 0 ? 1 : 0;
    }
    return count;
  }
  [[nodiscard]] size_t sample_size() const { return std::min<size_t>(dfa_.size(), 4096); }

  Guess Group() {
    next_.resize(dfa_.size());
    Guess guess{.leaders = FirstEquals(signatures_, next_, context_)};
    std::atomic<bool> exact = true;
    context_.ForEach(dfa_.size(), grain_, [&](size_t begin, size_t end) {
      if (exact && !FollowLeaders(guess.leaders, begin, end)) exact = false;
    });
    guess.exact = exact;
    return guess;
  }

 private:
  template <class Body>
  void ForEachState(Body body) {
    context_.ForEach(dfa_.size(), grain_, [&](size_t begin, size_t end) {
      const Body local = body;  // Its captures can then stay in registers.
      for (size_t state = begin; state < end; ++state) local(state);
    });
  }

  void Advance() {
    signatures_.swap(next_);
    context_.Progress(++rounds_, "rounds of refinement");
  }

  // States from `count` on are signed already.
  bool SignDepthFirst(State count) {
    enum Mark : uint8_t { kUnseen, kOpen, kSigned };
    // A deeper path is most likely a ring; if it is a chain, leaps serve as well.
    constexpr size_t kDeepest = 1 << 14;
    Array<uint8_t> marks(count, kUnseen);
    std::vector<std::pair<State, uint32_t>> path;  // States, each with its next arc.
    const auto open = [&](State state) {
      marks[state] = kOpen;
      path.emplace_back(state, dfa_.rows.first[state]);
    };
    for (State root = 0; root < count; ++root) {
      if (marks[root] == kUnseen) open(root);
      while (!path.empty()) {
        auto& [state, next] = path.back();
        if (next == dfa_.rows.first[state + 1]) {
          signatures_[state] = Extend(dfa_.accepting[state], dfa_.rows[state], signatures_.data());
          marks[state] = kSigned;
          path.pop_back();
        } else if (const State to = dfa_.rows.arcs[next++].to; to < count && marks[to] != kSigned) {
          if (marks[to] == kOpen || path.size() == kDeepest) return false;
          open(to);
        }
      }
    }
    return true;
  }

  // Whether each of these states has the same arcs as its leader, block for block.
  [[nodiscard]] bool FollowLeaders(const Leaders& leaders, size_t begin, size_t end) const {
    const Rows& rows = dfa_.rows;
    const ArcScout scout(rows, end);
    uint32_t differences = 0;
    for (size_t state = begin; state < end; ++state) {
      scout.Pass(rows[state], leaders.data());
      if (state + 2 * kLookAhead < end) {
        Prefetch(&rows.first[leaders[state + 2 * kLookAhead]]);
        Prefetch(rows[leaders[state + kLookAhead]].data());
      }
      if (leaders[state] == state) continue;
      const std::span<const Arc> own = rows[state];
      const std::span<const Arc> led = rows[leaders[state]];
      if (own.size() != led.size()) return false;
      for (size_t i = 0; i < own.size(); ++i) {
        differences |= (own[i].symbol ^ led[i].symbol) | (leaders[own[i].to] ^ leaders[led[i].to]);
      }
    }
    return differences == 0;
  }

  const Machine& dfa_;
  Context& context_;
  size_t grain_;
  size_t rounds_ = 0;
  Array<Signature> signatures_;
  Array<Signature> next_;
};

// Runs rounds while each splits a fair share of the sample, and returns whether they ran out of
// things to split. Both counts in the test change by a factor each time, so O(log n) rounds run.
bool RefineWhileItPays(Refiner& refiner) {
  for (size_t before = refiner.CountSample();;) {
    refiner.Round();
    const size_t after = refiner.CountSample();
    if (after <= before) return true;
    if (5 * (after - before) < std::min(before, refiner.sample_size() - before)) return false;
    before = after;
  }
}

}  // namespace

Guess GroupBySignature(const Machine& dfa, Context& context) {
  Refiner refiner(dfa, context);
  if (refiner.SignAcyclic()) return refiner.Group();
  refiner.SignByAcceptance();
  // The sample misses the last few splits, and each further round doubles what a hash can tell.
  constexpr int kFurtherRounds = 4;
  const auto group_after_rounds = [&] {
    for (int round = 0; round < kFurtherRounds; ++round) refiner.Round();
    return refiner.Group();
  };
  if (RefineWhileItPays(refiner)) {
    if (Guess guess = refiner.Group(); guess.exact) return guess;
  }
  if (dfa.alphabet.size() > 1) {
    if (Guess guess = group_after_rounds(); guess.exact) return guess;
  }
  refiner.LeapAlongPaths();
  return dfa.alphabet.size() > 1 ? group_after_rounds() : refiner.Group();
}

}  // namespace criba::detail::automata
