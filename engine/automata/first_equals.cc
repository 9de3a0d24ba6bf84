// The hashes are dealt into piles by their top bits, and each pile is grouped in a table that fits
// one core's cache. With one table for all, the cores would keep taking its lines from each other.
#include "engine/automata/first_equals.h"

#include <algorithm>
#include <bit>
#include <vector>

namespace criba::detail::automata {
namespace {

constexpr size_t kPieceSize = size_t{1} << 16;  // The hashes that one task deals.
constexpr size_t kPileSize = size_t{1} << 15;   // With its table, under 1 MB.
constexpr size_t kMostPiles = 512;

// Replaces each index with that of the first equal hash.
void GroupPile(std::span<const uint64_t> hashes, std::span<State> indices) {
  std::vector<State> table(std::bit_ceil(2 * hashes.size()), kNoState);
  const size_t mask = table.size() - 1;
  for (State i = 0; i < hashes.size(); ++i) {
    size_t slot = hashes[i] >> 1 & mask;
    while (table[slot] != kNoState && hashes[table[slot]] != hashes[i]) slot = (slot + 1) & mask;
    table[slot] = std::min(table[slot], i);
    indices[i] = indices[table[slot]];
  }
}

}  // namespace

Array<State> FirstEquals(std::span<const uint64_t> hashes, std::span<uint64_t> room,
                         Context& context) {
  const size_t pieces = hashes.size() / kPieceSize + 1;
  const size_t piles = std::min(kMostPiles, hashes.size() / kPileSize + 1);
  // For each piece of the hashes and each pile: first a count, and then where those hashes go.
  std::vector<uint32_t> places(pieces * piles);
  // Calls `visit(index, place)` on each hash, and with `keep`, leaves the places moved on.
  const auto deal = [&](bool keep, const auto& visit) {
    context.ForEach(pieces, 1, [&](size_t first, size_t last) {
      for (size_t piece = first; piece < last; ++piece) {
        const std::span<uint32_t> own = std::span(places).subspan(piece * piles, piles);
        std::vector<uint32_t> next(own.begin(), own.end());
        const size_t end = std::min(hashes.size(), (piece + 1) * kPieceSize);
        for (size_t i = piece * kPieceSize; i < end; ++i) {
          visit(i, next[(hashes[i] >> 32) * piles >> 32]++);
        }
        if (keep) std::ranges::copy(next, own.begin());
      }
    });
  };

  deal(true, [](size_t, uint32_t) {});
  uint32_t total = 0;
  for (size_t pile = 0; pile < piles; ++pile) {
    for (size_t piece = 0; piece < pieces; ++piece) {
      const uint32_t count = std::exchange(places[piece * piles + pile], total);
      total += count;
    }
  }
  Array<State> indices(hashes.size());
  deal(false, [&](size_t i, uint32_t place) {
    room[place] = hashes[i];
    indices[place] = static_cast<State>(i);
  });
  context.ForEach(piles, 1, [&](size_t first, size_t last) {
    for (size_t pile = first; pile < last; ++pile) {
      const size_t size = (pile + 1 < piles ? places[pile + 1] : total) - places[pile];
      GroupPile(room.subspan(places[pile], size), std::span(indices).subspan(places[pile], size));
    }
  });
  Array<State> firsts(hashes.size());
  deal(false, [&](size_t i, uint32_t place) { firsts[i] = indices[place]; });
  return firsts;
}

}  // namespace criba::detail::automata
