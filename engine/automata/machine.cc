#include "engine/automata/machine.h"

#include <algorithm>
#include <atomic>
#include <numeric>

namespace criba::detail::automata {
namespace {

constexpr size_t kMostArcs = size_t{1} << 31;

// A counting sort. `for_each(visit)` calls `visit(row, arc)` for every arc, twice over.
template <class ForEach>
Rows GroupArcs(size_t states, size_t arcs, ForEach for_each) {
  Rows rows;
  rows.first.assign(states + 2, 0);
  rows.arcs.resize(arcs);
  for_each([&](State row, Arc /*arc*/) { ++rows.first[row + 2]; });
  std::partial_sum(rows.first.begin(), rows.first.end(), rows.first.begin());
  for_each([&](State row, Arc arc) { rows.arcs[rows.first[row + 1]++] = arc; });
  rows.first.pop_back();
  return rows;
}

void DropRepeats(Rows& rows) {
  uint32_t kept = 0;
  for (size_t state = 0; state + 1 < rows.first.size(); ++state) {
    const std::span<const Arc> row = rows[state];
    rows.first[state] = kept;
    for (const Arc arc : row) {
      if (kept == rows.first[state] || rows.arcs[kept - 1] != arc) rows.arcs[kept++] = arc;
    }
  }
  rows.first.back() = kept;
  rows.arcs.resize(kept);
}

enum Trait : unsigned { kHasEpsilon = 1, kHasChoice = 2, kHasRepeats = 4 };

// Puts a row in order, and returns its traits.
unsigned SortRow(std::span<Arc> row) {
  const auto not_rising = [](Arc a, Arc b) { return a.symbol >= b.symbol; };
  unsigned traits = 0;
  if (std::adjacent_find(row.begin(), row.end(), not_rising) != row.end()) {
    std::sort(row.begin(), row.end(), [](Arc a, Arc b) { return Rank(a) < Rank(b); });
    for (size_t i = 1; i < row.size(); ++i) {
      if (row[i - 1].symbol != row[i].symbol) continue;
      traits |= row[i - 1].to == row[i].to ? kHasRepeats : kHasChoice;
    }
  }
  return !row.empty() && row.back().symbol == kEpsilon ? traits | kHasEpsilon : traits;
}

}  // namespace

void CheckArcs(size_t arcs) {
  if (arcs > kMostArcs) Refuse("an automaton is limited to 2^31 arcs");
}

std::span<const Arc> ArcsOn(std::span<const Arc> row, Symbol symbol) {
  const auto first = std::ranges::lower_bound(row, symbol, {}, &Arc::symbol);
  return {first, std::find_if(first, row.end(), [symbol](Arc a) { return a.symbol != symbol; })};
}

Rows Machine::Incoming() const {
  return GroupArcs(size(), rows.arcs.size(), [&](auto visit) {
    for (State state = 0; state < size(); ++state) {
      for (const Arc arc : rows[state]) visit(arc.to, Arc{arc.symbol, state});
    }
  });
}

void Builder::Reserve(size_t arcs) {
  const size_t wanted = rows_.arcs.size() + arcs;
  if (wanted <= rows_.arcs.capacity()) return;
  CheckArcs(wanted);
  rows_.arcs.reserve(std::clamp(2 * rows_.arcs.size(), wanted, kMostArcs));
}

void Builder::Grow() {
  context_.CheckBytes(2 * rows_.arcs.size() * sizeof(Arc));
  Reserve(16);
}

void Builder::NoteSource(State from) {
  // A leap counts as disorder, so that a huge number in a file costs nothing before it is checked.
  constexpr size_t kLongestLeap = 64;
  Array<uint32_t>& first = rows_.first;
  const auto arcs = static_cast<uint32_t>(rows_.arcs.size());
  if (sources_.empty()) {
    if (from >= first.size() && from < first.size() + kLongestLeap) {
      while (first.size() <= from) first.push_back(arcs);
      return;
    }
    sources_.reserve(rows_.arcs.capacity());
    first.push_back(arcs);
    for (State state = 0; state + 1 < first.size(); ++state) {
      sources_.resize(first[state + 1], state);
    }
    first = Array<uint32_t>();
  }
  sources_.push_back(from);
}

Machine Builder::Finish(Alphabet alphabet, size_t states, State start,
                        std::span<const Symbol> symbol_of) && {
  if (states > Context::kMostStates) context_.CheckStates(states);
  Machine machine;
  machine.alphabet = std::move(alphabet);
  machine.start = start;
  machine.accepting.assign(states, 0);
  for (const State state : accepting_) machine.accepting[state] = 1;

  Rows& rows = machine.rows;
  if (sources_.empty()) {
    rows = std::move(rows_);
    rows.first.resize(states + 1, static_cast<uint32_t>(rows.arcs.size()));
  } else {
    const Array<State> sources = std::move(sources_);
    const Array<Arc> arcs = std::move(rows_.arcs);
    rows = GroupArcs(states, arcs.size(), [&](auto visit) {
      for (size_t i = 0; i < arcs.size(); ++i) visit(sources[i], arcs[i]);
    });
  }

  std::atomic<unsigned> traits = 0;
  context_.ForEach(states, Context::kGrain, [&](size_t begin, size_t end) {
    const auto arcs_of = [&](size_t first, size_t last) {
      return std::span(rows.arcs.data() + rows.first[first], rows.arcs.data() + rows.first[last]);
    };
    if (!symbol_of.empty()) {
      for (Arc& arc : arcs_of(begin, end)) {
        if (arc.symbol != kEpsilon) arc.symbol = symbol_of[arc.symbol];
      }
    }
    unsigned found = 0;
    for (size_t state = begin; state < end; ++state) found |= SortRow(arcs_of(state, state + 1));
    traits |= found;
  });
  if ((traits & kHasRepeats) != 0) DropRepeats(rows);
  machine.has_epsilon = (traits & kHasEpsilon) != 0;
  machine.deterministic = (traits & (kHasEpsilon | kHasChoice)) == 0;
  return machine;
}

void ForEachTarget(std::span<const Arc> row,
                   const std::function<void(State, std::span<const Symbol>)>& visit) {
  std::vector<Arc> arcs(row.begin(), row.end());
  std::ranges::stable_sort(arcs, {}, &Arc::to);
  std::vector<Symbol> symbols;
  for (size_t i = 0; i < arcs.size(); ++i) {
    symbols.push_back(arcs[i].symbol);
    if (i + 1 < arcs.size() && arcs[i + 1].to == arcs[i].to) continue;
    visit(arcs[i].to, symbols);
    symbols.clear();
  }
}

}  // namespace criba::detail::automata
