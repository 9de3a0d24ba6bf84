// Minimization alone, on generated DFAs: one thread beside two, at sizes a factor of ten apart.
#include <criba/automaton.h>

#include <cstddef>
#include <random>
#include <string>
#include <utility>

#include "bench/register.h"

namespace criba::bench {
namespace {

using fa::Definition;
using fa::State;
using fa::Symbol;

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

void RegisterKind(const std::string& name, Definition (*generate)(State), State largest) {
  const auto job = [generate](State states, size_t threads) {
    return [=] {
      return Work{[threads, dfa = *fa::Make(generate(states))] {
        return fa::Minimize(dfa, {.threads = threads})->state_count();
      }};
    };
  };
  for (const size_t threads : {1, 2}) {
    Register("threads/minimize-" + name + "/" + std::to_string(threads), job(largest, threads),
             true);
  }
  for (const State states : {largest / 10, largest}) {
    Register("scaling/minimize-" + name + "/" + std::to_string(states), job(states, 1));
  }
}

}  // namespace

void RegisterMinimization() {
  RegisterKind("random", Random<2>, 2'000'000);
  RegisterKind("random-wide", Random<40>, 100'000);
  RegisterKind("ring", Ring, 1'000'000);
  RegisterKind("hidden-ring", HiddenRing, 1'000'000);
  RegisterKind("tree", Tree, 2'000'000);
}

}  // namespace criba::bench
