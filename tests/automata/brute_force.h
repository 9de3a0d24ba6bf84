// Random automata and patterns, and their words found the slow way.
#pragma once

#include <criba/automaton.h>

#include <random>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace criba::fa {

template <class T>
T Must(Result<T> result) {
  if (!result) {
    throw std::runtime_error(std::to_string(result.error().line) + ": " + result.error().message);
  }
  return *std::move(result);
}

inline Automaton Re(std::string_view pattern) { return Must(FromPattern(pattern)); }
inline std::string Text(const Automaton& a, Format format = Format::kFa) {
  return Must(ToText(a, format));
}

// By length, then in the order of `letters`.
std::vector<std::string> AllWords(const std::vector<std::string>& letters, size_t longest);
// Over a and b, up to length 6.
const std::vector<std::string>& ShortWords();

using Language = std::set<std::string>;

// The ShortWords that `a` accepts, by a search for paths that uses only its accessors.
Language LanguageOf(const Automaton& a);

// Over a and b, with up to five states and some ε-arcs.
Automaton RandomNfa(std::mt19937& random);
// Each arc is there with the chance `density`, and each state accepts with the chance `accepting`.
Definition RandomDfa(std::mt19937& random, size_t states, size_t symbols, double density,
                     double accepting);
std::string RandomPattern(std::mt19937& random, const std::vector<std::string>& atoms, int depth);

}  // namespace criba::fa
