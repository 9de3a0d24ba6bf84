// Minimization alone, on generated DFAs: one thread beside two, at sizes a factor of ten apart.
#include <benchmark/benchmark.h>
#include <criba/automaton.h>

#include <cstddef>
#include <random>
#include <string>
#include <utility>

namespace criba::fa {
namespace {

// A random DFA in which each state stands four times.
template <Symbol kSymbols>
Definition Random(State states) {
  const State core = states / 4;
  Definition dfa;
  dfa.state_count = states;
  for (Symbol symbol = 0; symbol < kSymbols; ++symbol) {
    dfa.symbols.push_back("s" + std::to_string(symbol));
  }
  std::mt19937 copies(1);
  for (State base = 0; base < states; base += core) {
    std::mt19937 same(2);
    for (State state = base; state < base + core; ++state) {
      if (same() % 2 == 0) dfa.accepting.push_back(state);
      for (Symbol symbol = 0; symbol < kSymbols; ++symbol) {
        dfa.transitions.push_back(
            {state, symbol, static_cast<State>(same() % core + copies() % 4 * core)});
      }
    }
  }
  return dfa;
}

// One cycle that accepts along the Fibonacci word, which is Hopcroft's worst case.
Definition Ring(State states) {
  std::string word = "01";
  for (std::string shorter = "0"; word.size() < states;) {
    shorter = std::exchange(word, word + shorter);
  }
  Definition dfa;
  dfa.symbols = {"a"};
  dfa.state_count = states;
  for (State state = 0; state < states; ++state) {
    dfa.transitions.push_back({state, 0, (state + 1) % states});
    if (word[state] == '1') dfa.accepting.push_back(state);
  }
  return dfa;
}

// The ring behind a symbol that loops, so that hashing cannot settle it and Hopcroft must.
Definition HiddenRing(State states) {
  Definition dfa = Ring(states);
  dfa.symbols = {"b", "a"};
  for (State state = 0; state < states; ++state) dfa.transitions.push_back({state, 1, state});
  return dfa;
}

// A random binary tree, whose leaves accept.
Definition Tree(State states) {
  std::mt19937 random(1);
  Definition dfa;
  dfa.symbols = {"a", "b"};
  for (State state = 0; state < dfa.state_count; ++state) {
    if (dfa.state_count + 2 > states) {
      dfa.accepting.push_back(state);
      continue;
    }
    const auto arcs = 1 + random() % 3;
    for (const Symbol symbol : {0, 1}) {
      if ((arcs >> symbol & 1) != 0) {
        dfa.transitions.push_back({state, symbol, static_cast<State>(dfa.state_count++)});
      }
    }
  }
  return dfa;
}

void Time(benchmark::State& timer, Definition (*generate)(State)) {
  const Automaton dfa = *Make(generate(static_cast<State>(timer.range(0))));
  const Settings settings{.threads = static_cast<size_t>(timer.range(1))};
  size_t states = 0;
  while (timer.KeepRunning()) states = Minimize(dfa, settings)->state_count();
  timer.counters["minimal"] = static_cast<double>(states);
  timer.SetItemsProcessed(timer.iterations() * static_cast<int64_t>(dfa.arc_count()));
}

bool Register(const char* name, Definition (*generate)(State), int64_t largest) {
  benchmark::RegisterBenchmark(name, Time, generate)
      ->ArgNames({"states", "threads"})
      ->ArgsProduct({{largest / 10, largest}, {1, 2}})
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
  return true;
}

[[maybe_unused]] const bool kRegistered[] = {
    Register("minimize/random", Random<2>, 2'000'000),
    Register("minimize/random-wide", Random<40>, 100'000),
    Register("minimize/ring", Ring, 1'000'000),
    Register("minimize/hidden-ring", HiddenRing, 1'000'000),
    Register("minimize/tree", Tree, 2'000'000),
};

}  // namespace
}  // namespace criba::fa
