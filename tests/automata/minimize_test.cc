#include "engine/automata/minimize.h"

#include <gtest/gtest.h>

#include <map>

#include "engine/api/automaton_access.h"
#include "tests/automata/brute_force.h"

namespace criba::fa {
namespace {

namespace impl = detail::automata;

// Numbers the blocks of the first `count` states in the order of their first coming.
std::vector<size_t> Blocks(const impl::Leaders& leaders, size_t count) {
  std::map<State, size_t> numbers;
  std::vector<size_t> blocks;
  for (size_t i = 0; i < count; ++i) {
    blocks.push_back(numbers.try_emplace(leaders[i], numbers.size()).first->second);
  }
  return blocks;
}

impl::Leaders ByHopcroftAlone(const impl::Machine& dfa) {
  impl::Context context({});
  State first[2] = {impl::kNoState, impl::kNoState};
  impl::Leaders leaders(dfa.size());
  for (State state = 0; state < dfa.size(); ++state) {
    leaders[state] = first[dfa.accepting[state]] = std::min(first[dfa.accepting[state]], state);
  }
  RefineByHopcroft(dfa, leaders, context);
  return leaders;
}

// Each state stands `copies` times, and each arc goes to any copy of its target.
Definition Inflated(const Definition& core, State copies, std::mt19937& random) {
  const auto states = static_cast<State>(core.state_count);
  Definition dfa{.symbols = core.symbols, .state_count = states * copies};
  for (State base = 0; base < dfa.state_count; base += states) {
    for (const State state : core.accepting) dfa.accepting.push_back(base + state);
    for (const auto& [from, symbol, to] : core.transitions) {
      dfa.transitions.push_back(
          {base + from, symbol, static_cast<State>(to + random() % copies * states)});
    }
  }
  return dfa;
}

// A counter on b, which a leaves alone: neither rounds nor leaps along first arcs settle it.
Definition Counter(State states) {
  Definition dfa{.symbols = {"a", "b"}, .state_count = states, .accepting = {0}};
  for (State state = 0; state < states; ++state) {
    dfa.transitions.push_back({state, 0, state});
    dfa.transitions.push_back({state, 1, (state + 1) % states});
  }
  return dfa;
}

TEST(Minimize, EveryMethodAgreesWithTableFilling) {
  std::mt19937 random(1);
  impl::Context context({});
  for (int i = 0; i < 600; ++i) {
    Definition core = RandomDfa(random, 1 + random() % 12, 1 + random() % 3, i % 2 ? 1 : 0.7, 0.3);
    if (i % 3 == 0) std::erase_if(core.transitions, [](auto t) { return t.to <= t.from; });
    core.accepting.push_back(0);
    const Automaton live = Must(RemoveDead(Must(Make(Inflated(core, 1 + random() % 3, random)))));
    SCOPED_TRACE(Text(live));
    const impl::Machine& dfa = *impl::Access::Of(live);
    const auto expected =
        Blocks(FillTable(*impl::Access::Of(Must(Complete(live))), context), dfa.size());
    ASSERT_EQ(Blocks(ByHopcroftAlone(dfa), dfa.size()), expected);
    impl::Guess guess = GroupBySignature(dfa, context);
    if (!guess.exact) RefineByHopcroft(dfa, guess.leaders, context);
    ASSERT_EQ(Blocks(guess.leaders, dfa.size()), expected);
  }
}

TEST(Minimize, HopcroftFinishesWhatHashingCannot) {
  std::mt19937 random(2);
  const Automaton counter = Must(Make(Inflated(Counter(500), 3, random)));
  impl::Context context({});
  EXPECT_FALSE(GroupBySignature(*impl::Access::Of(counter), context).exact);
  EXPECT_EQ(Text(Must(Minimize(counter))), Text(Must(Make(Counter(500)))));
}

TEST(Minimize, HashingAloneSettlesRingsChainsAndTries) {
  impl::Context context({});
  for (const char* pattern : {"(a{1000})*", "a{20000}", "[ab]{0,9}c|ab{20}"}) {
    const Automaton dfa = Must(Determinize(Re(pattern)));
    const impl::Machine& machine = *impl::Access::Of(dfa);
    const impl::Guess guess = GroupBySignature(machine, context);
    EXPECT_TRUE(guess.exact) << pattern;
    EXPECT_EQ(Blocks(guess.leaders, machine.size()),
              Blocks(ByHopcroftAlone(machine), machine.size()));
  }
}

TEST(Minimize, LargeResultsAreMinimalAndTheSameOnAnyThreads) {
  std::mt19937 random(3);
  for (const double density : {1.0, 0.85}) {
    const Definition core = RandomDfa(random, 25'000, 3, density, 0.1);
    const Automaton dfa = Must(Make(Inflated(core, 3, random)));
    const Automaton minimal = Must(Minimize(dfa, {.threads = 1}));
    const std::string text = Text(minimal, Format::kAtt);
    EXPECT_TRUE(text == Text(Must(Minimize(dfa, {.threads = 2})), Format::kAtt));
    EXPECT_TRUE(text == Text(Must(Minimize(Must(Make(core)), {.threads = 8})), Format::kAtt));
    EXPECT_TRUE(Must(AreEquivalent(minimal, dfa)).holds);
    const impl::Machine& machine = *impl::Access::Of(minimal);
    EXPECT_EQ(Blocks(ByHopcroftAlone(machine), machine.size()).back(), machine.size() - 1);
  }
}

TEST(Minimize, FindsDeadStatesAtTheEndOfLongBackwardPaths) {
  Definition chain{.symbols = {"a", "b"}, .state_count = 101, .start = 99, .accepting = {0}};
  for (State state = 1; state < 100; ++state) {
    chain.transitions.push_back({state, 0, state - 1});
    chain.transitions.push_back({state, 1, 100});
  }
  EXPECT_EQ(Must(Summarize(Must(Make(chain)))).dead, std::vector<State>{100});
  EXPECT_EQ(Must(Minimize(Must(Make(chain)))).state_count(), 100);
}

TEST(Minimize, TheEmptyLanguageHasOneState) {
  const Automaton none = Must(Minimize(Must(Intersect(Re("a+"), Re("b+")))));
  EXPECT_EQ(Text(none), "alphabet a b\nstart 0\naccept\n");
  EXPECT_EQ(Must(Complete(none)).state_count(), 1);
}

}  // namespace
}  // namespace criba::fa
