#include "tests/automata/brute_force.h"

namespace criba::fa {

std::vector<std::string> AllWords(const std::vector<std::string>& letters, size_t longest) {
  std::vector<std::string> words = {""};
  for (size_t length = 0, begin = 0; length < longest; ++length) {
    for (const size_t end = words.size(); begin < end; ++begin) {
      for (const std::string& letter : letters) words.push_back(words[begin] + letter);
    }
  }
  return words;
}

const std::vector<std::string>& ShortWords() {
  static const std::vector<std::string> kWords = AllWords({"a", "b"}, 6);
  return kWords;
}

Language LanguageOf(const Automaton& a) {
  // ShortWords is a binary heap: word i is followed by 2i + 1 on a, and by 2i + 2 on b.
  const size_t count = ShortWords().size();
  std::vector<char> seen(count * a.state_count());
  Language language;
  for (std::vector<std::pair<State, size_t>> open = {{a.start(), 0}}; !open.empty();) {
    const auto [state, word] = open.back();
    open.pop_back();
    if (word >= count || std::exchange(seen[state * count + word], 1) != 0) continue;
    if (a.accepting(state)) language.insert(ShortWords()[word]);
    for (const Arc arc : a.arcs(state)) {
      const std::string symbol = a.SymbolName(arc.symbol);
      if (arc.symbol == kEpsilon) open.emplace_back(arc.to, word);
      if (symbol == "a" || symbol == "[ab]") open.emplace_back(arc.to, 2 * word + 1);
      if (symbol == "b" || symbol == "[ab]") open.emplace_back(arc.to, 2 * word + 2);
    }
  }
  return language;
}

Automaton RandomNfa(std::mt19937& random) {
  Definition nfa{.symbols = {"a", "b", "[ab]"}, .state_count = 1 + random() % 5};
  const auto any_state = [&] { return static_cast<State>(random() % nfa.state_count); };
  nfa.start = any_state();
  for (size_t i = random() % 3 + (random() % 8 == 0 ? 0 : 1); i > 0; --i) {
    nfa.accepting.push_back(any_state());
  }
  constexpr Symbol kSymbols[] = {0, 0, 0, 1, 1, 1, 2, kEpsilon};
  for (size_t i = nfa.state_count + random() % (2 * nfa.state_count); i > 0; --i) {
    nfa.transitions.push_back({any_state(), kSymbols[random() % 8], any_state()});
  }
  return Must(Make(nfa));
}

Definition RandomDfa(std::mt19937& random, size_t states, size_t symbols, double density,
                     double accepting) {
  const auto chance = [&](double p) { return static_cast<double>(random() % 1000) < 1000 * p; };
  Definition dfa{.state_count = states};
  for (size_t i = 0; i < symbols; ++i) dfa.symbols.emplace_back(1, static_cast<char>('a' + i));
  for (State state = 0; state < states; ++state) {
    if (chance(accepting)) dfa.accepting.push_back(state);
    for (Symbol symbol = 0; symbol < symbols; ++symbol) {
      const auto to = static_cast<State>(random() % states);
      if (chance(density)) dfa.transitions.push_back({state, symbol, to});
    }
  }
  return dfa;
}

std::string RandomPattern(std::mt19937& random, const std::vector<std::string>& atoms, int depth) {
  if (depth == 0 || random() % 6 == 0) return atoms[random() % atoms.size()];
  const std::string first = RandomPattern(random, atoms, depth - 1);
  constexpr const char* kRepeats[] = {"*", "+", "?", "{2}", "{0,2}", "{2,}"};
  switch (random() % 4) {
    case 0:
      return "(?:" + first + ")" + kRepeats[random() % 6];
    case 1:
      return "(?:" + first + "|" + RandomPattern(random, atoms, depth - 1) + ")";
    default:
      return first + RandomPattern(random, atoms, depth - 1);
  }
}

}  // namespace criba::fa
