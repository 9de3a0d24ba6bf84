#include "engine/automata/formats/output.h"

#include <algorithm>
#include <array>

namespace criba::detail::automata {

void WriteStates(const Machine& machine,
                 const std::function<void(State, State, std::string&)>& format, const Output& out,
                 Context& context) {
  // The text of this many states and arcs stays in the second-level cache.
  constexpr size_t kPieceSize = 1 << 14;
  struct alignas(64) Piece {
    State begin = 0;
    State end = 0;
    std::string text;
  };
  std::array<Piece, Context::kSlots> pieces;
  const Array<uint32_t>& first = machine.rows.first;
  State next = 0;
  context.Pipeline(
      [&](size_t slot) {
        if (next == machine.size()) return false;
        const auto last = first.begin() + std::min(machine.size(), next + kPieceSize);
        const auto end = std::lower_bound(first.begin() + next + 1, last, first[next] + kPieceSize);
        pieces[slot].begin = next;
        pieces[slot].end = next = static_cast<State>(end - first.begin());
        return true;
      },
      [&](size_t slot) {
        pieces[slot].text.clear();
        format(pieces[slot].begin, pieces[slot].end, pieces[slot].text);
      },
      [&](size_t slot) { out(pieces[slot].text); });
}

}  // namespace criba::detail::automata
