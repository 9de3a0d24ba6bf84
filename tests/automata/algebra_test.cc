#include <gtest/gtest.h>

#include <algorithm>

#include "tests/automata/brute_force.h"

namespace criba::fa {
namespace {

template <class Holds>
Language Where(Holds holds) {
  Language language;
  for (const std::string& word : ShortWords()) {
    if (holds(word)) language.insert(word);
  }
  return language;
}

Language Concatenated(const Language& a, const Language& b) {
  return Where([&](const std::string& word) {
    for (size_t cut = 0; cut <= word.size(); ++cut) {
      if (a.contains(word.substr(0, cut)) && b.contains(word.substr(cut))) return true;
    }
    return false;
  });
}

Language Starred(const Language& a) {
  Language star = {""};
  for (int i = 0; i < 6; ++i) star.merge(Concatenated(star, a));
  return star;
}

bool Same(const Automaton& a, const Automaton& b) { return Must(AreEquivalent(a, b)).holds; }

TEST(Algebra, ReshapingKeepsTheWordsAndGivesTheShape) {
  std::mt19937 random(1);
  for (int i = 0; i < 150; ++i) {
    const Automaton a = RandomNfa(random);
    SCOPED_TRACE(Text(a));
    const Language words = LanguageOf(a);
    for (const auto reshape :
         {Determinize, Minimize, RemoveEpsilon, SingleAccept, RemoveDead, Trim, Complete}) {
      ASSERT_EQ(LanguageOf(Must(reshape(a, {}))), words);
    }
    EXPECT_EQ(Where([&](const std::string& w) { return Must(Accepts(a, w)); }), words);
    EXPECT_TRUE(Must(Determinize(a)).deterministic());
    EXPECT_EQ(Text(Must(RemoveEpsilon(a))).find("ε"), std::string::npos);
    const Automaton complete = Must(Complete(Must(Determinize(a))));
    EXPECT_EQ(complete.arc_count(), 2 * complete.state_count());
    const Automaton single = Must(SingleAccept(a));
    size_t accepting = 0;
    for (State s = 0; s < single.state_count(); ++s) accepting += single.accepting(s) ? 1 : 0;
    EXPECT_EQ(accepting, 1);
    const Summary trim = Must(Summarize(Must(Trim(a))));
    EXPECT_TRUE(trim.unreachable.empty());
    EXPECT_EQ(trim.dead.size(), words.empty() ? 1 : 0);
  }
}

TEST(Algebra, OperationsAgreeWithSetsOfWords) {
  std::mt19937 random(2);
  for (int i = 0; i < 100; ++i) {
    const Automaton a = RandomNfa(random);
    const Automaton b = RandomNfa(random);
    SCOPED_TRACE(Text(a) + Text(b));
    const Language x = LanguageOf(a);
    const Language y = LanguageOf(b);
    const auto where = [&](auto holds) {
      return Where([&](const std::string& w) { return holds(x.contains(w), y.contains(w)); });
    };
    ASSERT_EQ(LanguageOf(Must(Union(a, b))), where(std::logical_or()));
    ASSERT_EQ(LanguageOf(Must(Intersect(a, b))), where(std::logical_and()));
    ASSERT_EQ(LanguageOf(Must(Difference(a, b))), where(std::greater()));
    ASSERT_EQ(LanguageOf(Must(SymmetricDifference(a, b))), where(std::not_equal_to()));
    ASSERT_EQ(LanguageOf(Must(Complement(a))), where([](bool in_a, bool) { return !in_a; }));
    ASSERT_EQ(LanguageOf(Must(Concat(a, b))), Concatenated(x, y));
    ASSERT_EQ(LanguageOf(Must(Star(a))), Starred(x));
    ASSERT_EQ(LanguageOf(Must(Plus(a))), Concatenated(x, Starred(x)));
    ASSERT_EQ(LanguageOf(Must(Reverse(a))), Where([&](const std::string& w) {
                return x.contains({w.rbegin(), w.rend()});
              }));
  }
}

TEST(Algebra, LawsHold) {
  std::mt19937 random(3);
  const auto no = [](const Automaton& a) { return Must(Complement(a)); };
  const auto either = [](const Automaton& a, const Automaton& b) { return Must(Union(a, b)); };
  const auto then = [](const Automaton& a, const Automaton& b) { return Must(Concat(a, b)); };
  const auto star = [](const Automaton& a) { return Must(Star(a)); };
  const auto back = [](const Automaton& a) { return Must(Reverse(a)); };
  for (int i = 0; i < 200; ++i) {
    const Automaton a = RandomNfa(random);
    const Automaton b = RandomNfa(random);
    const Automaton c = RandomNfa(random);
    ASSERT_TRUE(Same(no(no(a)), a));
    ASSERT_TRUE(Same(no(either(a, b)), Must(Intersect(no(a), no(b)))));
    ASSERT_TRUE(Same(then(a, either(b, c)), either(then(a, b), then(a, c))));
    ASSERT_TRUE(Same(back(then(a, b)), then(back(b), back(a))));
    ASSERT_TRUE(Same(star(either(a, b)), then(star(then(star(a), b)), star(a))));
    ASSERT_EQ(Text(Must(Minimize(back(back(a))))), Text(Must(Minimize(a))));
  }
}

TEST(Algebra, LargeNfasGiveTheSameSubsetsAsSmallOnes) {
  std::mt19937 random(4);
  // Past 512 states, subsets are lists. These accept only words that are too long to matter.
  const Automaton padding = Re("c{600}");
  for (int i = 0; i < 40; ++i) {
    const Automaton a = RandomNfa(random);
    const Automaton b = RandomNfa(random);
    const Automaton large = Must(Concat(b, Must(Star(padding))));
    ASSERT_EQ(LanguageOf(Must(Determinize(large))), LanguageOf(b));
    ASSERT_EQ(Must(IsSubset(a, large)).witness.size(), Must(IsSubset(a, b)).witness.size());
    ASSERT_EQ(Must(IsSubset(a, large)).holds, Must(IsSubset(a, b)).holds);
  }
}

TEST(Algebra, ConstructionsOfManyBatchesKeepTheWords) {
  const Automaton a = Re("[ab]*a[ab]{9}");
  const Automaton b = Re("[ab]*b[ab]{6}|c{600}");
  const Automaton dfa = Must(Determinize(a));
  const Automaton odd = Must(SymmetricDifference(a, b));
  EXPECT_EQ(Must(Minimize(dfa)).state_count(), 1024);
  for (const std::string& word : AllWords({"a", "b"}, 11)) {
    const bool in_a = word.size() >= 10 && word[word.size() - 10] == 'a';
    const bool in_b = word.size() >= 7 && word[word.size() - 7] == 'b';
    ASSERT_EQ(Must(Accepts(dfa, word)), in_a) << word;
    ASSERT_EQ(Must(Accepts(odd, word)), in_a != in_b) << word;
  }
  EXPECT_TRUE(Same(Must(SymmetricDifference(odd, b)), a));
}

TEST(Algebra, AClassIsOneArc) {
  const Automaton word = Must(Minimize(Re(R"(\w+)")));
  EXPECT_EQ(Text(word), "alphabet \\w\nstart 0\naccept 1\n0 \\w 1\n1 \\w 1\n");
  const Automaton name = Must(Minimize(Must(Difference(word, Re(R"(\d\w*)")))));
  EXPECT_EQ(name.arc_count(), 3);
  EXPECT_TRUE(Must(Accepts(name, "ж1")));
  EXPECT_FALSE(Must(Accepts(name, "1ж")));
}

TEST(Algebra, TheComplementIsOverTheAlphabet) {
  EXPECT_TRUE(Must(IsEmpty(Must(Complement(Re("a*"))))).holds);
  EXPECT_TRUE(Same(Must(Complement(Must(WithAlphabet(Re("a*"), "ab")))), Re("[ab]*b[ab]*")));
  EXPECT_TRUE(Same(Must(WithAlphabet(Re(".|xy"), "[a-x]")), Re("[a-x]")));
}

TEST(Algebra, NamedSymbolsMeetByName) {
  const Automaton a = Must(Read("start p\naccept q\np \"push\" q\nq x q\n", Format::kFa));
  const Automaton b = Must(Read("start p\naccept q\np \"coin\" p\np \"push\" q\n", Format::kFa));
  EXPECT_EQ(Must(Words(Must(Intersect(a, b)), 5)), std::vector<std::string>{"push"});
  EXPECT_EQ(Must(IsSubset(b, a)).witness, "coin push");
  EXPECT_TRUE(Must(Accepts(a, "push x x")));
  EXPECT_FALSE(Must(Accepts(a, "pull x")));
  EXPECT_FALSE(Compile(a));
}

TEST(Algebra, ClosureAndMove) {
  const Automaton a = Must(ReadFile(FIXTURES "ends-abb.fa"));
  const std::vector<State> start = Must(EpsilonClosure(a, std::vector<State>{0}));
  EXPECT_EQ(start, (std::vector<State>{0, 1, 2, 4, 7}));
  EXPECT_EQ(Must(Move(a, start, a.FindSymbol("a").value())), (std::vector<State>{3, 8}));
  EXPECT_FALSE(EpsilonClosure(a, std::vector<State>{11}));
}

TEST(Algebra, ConstructionsStopAtTheLimit) {
  const Automaton wide = Re("[ab]*a[ab]{60}");
  const Settings limited{.max_states = 500};
  for (const Result<Automaton>& result :
       {Determinize(wide, limited), Minimize(wide, limited), Complement(wide, limited),
        Union(wide, wide, limited), FromPattern("a{600}", {}, limited),
        Make({.state_count = size_t{1} << 61})}) {
    ASSERT_FALSE(result);
    EXPECT_EQ(result.error().kind, Error::Kind::kLimit);
  }
  EXPECT_EQ(Must(Determinize(Re("(a|b)*abb"), {.max_states = 5})).state_count(), 5);
  EXPECT_FALSE(Determinize(Re("(a|b)*abb"), {.max_states = 4}));
}

TEST(Algebra, MakeChecksItsDefinition) {
  EXPECT_FALSE(Make({.state_count = 0}));
  EXPECT_FALSE(Make({.accepting = {1}}));
  EXPECT_FALSE(Make({.transitions = {{0, 0, 0}}}));
  EXPECT_FALSE(Make({.symbols = {"a"}, .transitions = {{0, 0, 1}}}));
  EXPECT_FALSE(Make({.symbols = {"[b-a]"}}));
  EXPECT_FALSE(Make({.symbols = {"caf\xE9"}}));
  EXPECT_FALSE(Make({.state_names = {"\xE9"}}));
  EXPECT_FALSE(Make({.state_names = {"p", "q"}}));
  EXPECT_FALSE(Make({.state_count = 2, .state_names = {"p", "p"}}));
  EXPECT_TRUE(Must(IsEmpty(Automaton())).holds);
}

TEST(Algebra, StatesAndSymbolsAreFoundByName) {
  const Automaton a =
      Must(Make({.symbols = {"coin", "[0-9]"}, .state_count = 2, .state_names = {"shut", "open"}}));
  EXPECT_EQ(a.FindState("open"), 1);
  EXPECT_EQ(a.FindState("1"), std::nullopt);
  EXPECT_EQ(Re("ab").FindState("2"), 2);
  EXPECT_EQ(a.SymbolName(a.FindSymbol("coin").value()), "\"coin\"");
  EXPECT_EQ(a.SymbolName(a.FindSymbol("7").value()), "[0-9]");
  for (const char* text : {"", "c", "push", "\xE9"}) EXPECT_EQ(a.FindSymbol(text), std::nullopt);
  EXPECT_FALSE(WithAlphabet(a, "coin"));
}

}  // namespace
}  // namespace criba::fa
