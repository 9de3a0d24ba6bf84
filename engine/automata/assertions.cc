#include "engine/automata/assertions.h"

#include <algorithm>

#include "engine/automata/pair_table.h"
#include "engine/automata/reach.h"
#include "engine/syntax/unicode.h"

namespace criba::detail::automata {
namespace {

using SideSet = uint32_t;

constexpr SideSet kAnySide = (1U << kSideCount) - 1;

constexpr SideSet SideBit(Side side) { return 1U << static_cast<int>(side); }

// The characters of each side that matters to `assertions`; the first set to hold one counts, and
// all other characters are Side::kOther.
std::vector<std::pair<Side, CharSet>> SidesOf(std::span<const Assertion> assertions) {
  LookSet looks = 0;
  for (const Assertion& assertion : assertions) looks |= Bit(assertion.look);
  std::vector<std::pair<Side, CharSet>> sides;
  if ((looks & kLineLooks) != 0) sides.emplace_back(Side::kLineFeed, CharSet{{'\n', '\n'}});
  if ((looks & kCrlfLooks) != 0) sides.emplace_back(Side::kReturn, CharSet{{'\r', '\r'}});
  if ((looks & kAsciiWordLooks) != 0) {
    sides.emplace_back(Side::kAsciiWord, WordChars() & CharSet{{0, 0x7F}});
  }
  if ((looks & kUnicodeWordLooks) != 0) sides.emplace_back(Side::kWideWord, WordChars());
  return sides;
}

SideSet AllowedAfter(Side before, Look look) {
  SideSet allowed = 0;
  for (int after = 0; after < kSideCount; ++after) {
    if ((LooksBetween(before, static_cast<Side>(after)) & Bit(look)) != 0) allowed |= 1U << after;
  }
  return allowed;
}

// The states from which an assertion can be reached without reading. The others need not know what
// came before them.
Marks LookingBack(const Machine& nfa, std::span<const Assertion> assertions) {
  const Rows incoming = nfa.Incoming();
  Marks marks(nfa.size(), 0);
  std::vector<State> stack;
  for (const Assertion& assertion : assertions) stack.push_back(assertion.from);
  while (!stack.empty()) {
    const State state = stack.back();
    stack.pop_back();
    if (std::exchange(marks[state], 1) != 0) continue;
    for (const Arc arc : incoming[state]) {
      if (arc.symbol == kEpsilon) stack.push_back(arc.to);
    }
  }
  return marks;
}

}  // namespace

void SplitBySides(std::span<const Assertion> assertions, std::vector<Label>& labels) {
  const auto sides = SidesOf(assertions);
  if (sides.empty()) return;
  std::vector<CharRange> ranges;
  for (const Label& label : labels) {
    ranges.insert(ranges.end(), label.chars.ranges().begin(), label.chars.ranges().end());
  }
  const CharSet mentioned(std::move(ranges));
  for (const auto& [side, chars] : sides) labels.push_back({.chars = chars & mentioned});
}

Machine ResolveAssertions(const Machine& nfa, std::span<const Assertion> assertions,
                          Context& context) {
  const auto sides = SidesOf(assertions);
  std::vector<Side> side_of;
  for (Symbol symbol = 0; symbol < nfa.alphabet.size(); ++symbol) {
    const auto found = std::ranges::find_if(
        sides, [&](const auto& side) { return side.second.Contains(nfa.alphabet.first(symbol)); });
    side_of.push_back(found == sides.end() ? Side::kOther : found->first);
  }
  std::vector<Assertion> by_source(assertions.begin(), assertions.end());
  std::ranges::stable_sort(by_source, {}, &Assertion::from);
  const Marks looks_back = LookingBack(nfa, assertions);

  PairTable states;
  const auto intern = [&](State state, Side before, SideSet allowed) {
    const Side kept = looks_back[state] != 0 ? before : Side::kOther;
    return states.Intern(state, static_cast<uint32_t>(kept) << kSideCount | allowed).id;
  };
  intern(nfa.start, Side::kEdge, kAnySide);
  Builder builder(context);
  for (State id = 0; id < states.size(); ++id) {
    context.CheckStates(states.size());
    const auto [state, memory] = states[id];
    const auto before = static_cast<Side>(memory >> kSideCount);
    const SideSet allowed = memory & kAnySide;
    if (nfa.accepting[state] != 0 && (allowed & SideBit(Side::kEdge)) != 0) builder.Accept(id);
    for (const Arc arc : nfa.rows[state]) {
      if (arc.symbol == kEpsilon) {
        builder.Add(id, kEpsilon, intern(arc.to, before, allowed));
      } else if ((allowed & SideBit(side_of[arc.symbol])) != 0) {
        builder.Add(id, arc.symbol, intern(arc.to, side_of[arc.symbol], kAnySide));
      }
    }
    for (auto next = std::ranges::lower_bound(by_source, state, {}, &Assertion::from);
         next != by_source.end() && next->from == state; ++next) {
      const SideSet still = allowed & AllowedAfter(before, next->look);
      if (still != 0) builder.Add(id, kEpsilon, intern(next->to, before, still));
    }
  }
  return std::move(builder).Finish(nfa.alphabet, states.size(), 0);
}

}  // namespace criba::detail::automata
