#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <type_traits>

#include "tests/automata/brute_force.h"

namespace criba::fa {
namespace {

using Strings = std::vector<std::string>;

template <class Holds>
std::optional<std::string> FirstWord(Holds holds) {
  const auto found = std::ranges::find_if(ShortWords(), holds);
  return found == ShortWords().end() ? std::nullopt : std::optional(*found);
}

// A witness may be longer than the words that brute force tries.
template <class Shows>
void ExpectWitness(const Verdict& verdict, Shows shows) {
  if (const std::optional<std::string> shortest = FirstWord(shows)) {
    EXPECT_FALSE(verdict.holds);
    EXPECT_TRUE(shows(verdict.witness));
    EXPECT_EQ(verdict.witness.size(), shortest->size());
  } else {
    EXPECT_TRUE(verdict.holds || verdict.witness.size() > 6) << verdict.witness;
  }
}

Definition DefinitionOf(const Automaton& a, const std::vector<State>& image) {
  Definition result{
      .symbols = {"a", "b"}, .state_count = a.state_count(), .start = image[a.start()]};
  for (State state = 0; state < a.state_count(); ++state) {
    if (a.accepting(state)) result.accepting.push_back(image[state]);
    for (const Arc arc : a.arcs(state)) {
      result.transitions.push_back({image[state], arc.symbol, image[arc.to]});
    }
  }
  return result;
}

TEST(Questions, WitnessesAreShortest) {
  std::mt19937 random(1);
  int included = 0;
  for (int i = 0; i < 400; ++i) {
    const Automaton a = RandomNfa(random);
    const Automaton b = RandomNfa(random);
    SCOPED_TRACE(Text(a) + Text(b));
    const Language x = LanguageOf(a);
    const Language y = LanguageOf(b);
    ExpectWitness(Must(IsEmpty(a)), [&](auto& w) { return x.contains(w); });
    const Verdict subset = Must(IsSubset(a, b));
    ExpectWitness(subset, [&](auto& w) { return x.contains(w) && !y.contains(w); });
    EXPECT_EQ(subset.holds, Must(IsEmpty(Must(Difference(a, b)))).holds);
    included += subset.holds ? 1 : 0;
    const Verdict same = Must(AreEquivalent(a, b));
    ExpectWitness(same, [&](auto& w) { return x.contains(w) != y.contains(w); });
    EXPECT_TRUE(same.holds || same.in_first == Must(Accepts(a, same.witness)));
  }
  EXPECT_GT(included, 50);
}

TEST(Questions, AnAnswerCannotBeMistakenForYes) {
  static_assert(!std::is_constructible_v<bool, Answer<bool>>);
  const Answer<bool> no = Accepts(Re("a"), "b");
  EXPECT_FALSE(no.failed());
  EXPECT_FALSE(*no);
  EXPECT_TRUE(IsSubset(Re("a{9}"), Re("a*"), {.max_states = 2}).failed());
}

TEST(Questions, InclusionNeedsNoWholeDfa) {
  const Automaton a = Re("[ab]*a[ab]{60}");
  const Settings limited{.max_states = 2000};
  EXPECT_TRUE(Must(AreEquivalent(a, Re("(a|b)*a(a|b){60}"), limited)).holds);
  EXPECT_EQ(Must(IsSubset(a, Re("[ab]*aa[ab]{59}"), limited)).witness.size(), 61);
}

TEST(Questions, AShortWitnessOnEitherSideEndsALongSearch) {
  const Automaton all = Re("[ab]*");
  const Automaton more = Re("[ab]*a[ab]{60}|[ab]*b[ab]{60}|[ab]{0,60}|c");
  const Settings limited{.max_states = 2000};
  EXPECT_TRUE(IsSubset(all, more, limited).failed());
  EXPECT_EQ(Must(AreEquivalent(all, more, limited)).witness, "c");
  EXPECT_EQ(Must(AreEquivalent(more, all, limited)).witness, "c");
}

TEST(Questions, WordsComeInOrderAndLoopsPump) {
  std::mt19937 random(2);
  for (int i = 0; i < 300; ++i) {
    const Automaton a = RandomNfa(random);
    SCOPED_TRACE(Text(a));
    const Language language = LanguageOf(a);
    Strings expected;
    std::ranges::copy_if(ShortWords(), std::back_inserter(expected),
                         [&](auto& w) { return language.contains(w); });
    ASSERT_EQ(Must(Words(a, expected.size())), expected);
    // With five states at most, there are infinitely many words if and only if one has 5 letters.
    const Strings more = Must(Words(a, 40));
    const std::optional<Pumping> loop = Must(Summarize(a)).infinite;
    ASSERT_EQ(loop.has_value(), !more.empty() && more.back().size() >= 5);
    if (!loop) continue;
    ASSERT_NE(loop->loop, "");
    for (const std::string& middle : {std::string(), loop->loop, loop->loop + loop->loop}) {
      ASSERT_TRUE(Must(Accepts(a, loop->prefix + middle + loop->suffix)));
    }
  }
  EXPECT_EQ(Must(Words(Re("[a-cé]|b[xz]"), 9)), (Strings{"a", "b", "c", "é", "bx", "bz"}));
}

TEST(Questions, IsomorphismAgreesWithTryingEveryPermutation) {
  std::mt19937 random(3);
  int refuted = 0;
  for (int i = 0; i < 200; ++i) {
    const Automaton a =
        i % 2 == 0 ? RandomNfa(random) : Must(Make(RandomDfa(random, 4, 2, 0.9, 0.5)));
    std::vector<State> image(a.state_count());
    std::iota(image.begin(), image.end(), 0);
    std::ranges::shuffle(image, random);
    Definition shuffled = DefinitionOf(a, image);
    ASSERT_TRUE(Must(AreIsomorphic(a, Must(Make(shuffled))))) << Text(a);

    shuffled.transitions.back().to = image[random() % image.size()];
    const Automaton b = Must(Make(shuffled));
    const std::string wanted = Text(b);
    bool expected = false;
    std::ranges::sort(image);
    do {
      expected = Text(Must(Make(DefinitionOf(a, image)))) == wanted;
    } while (!expected && std::ranges::next_permutation(image).found);
    ASSERT_EQ(Must(AreIsomorphic(a, b)), expected) << Text(a) << wanted;
    refuted += expected ? 0 : 1;
  }
  EXPECT_GT(refuted, 50);
}

TEST(Questions, IsomorphismTellsOneRingFromTwo) {
  const auto rings = [](const std::vector<State>& next) {
    Definition nfa{.symbols = {"a"}, .state_count = 7, .start = 6};
    for (State s = 0; s < 6; ++s) {
      nfa.transitions.insert(nfa.transitions.end(), {{6, 0, s}, {s, 0, next[s]}});
    }
    return Must(Make(nfa));
  };
  EXPECT_FALSE(Must(AreIsomorphic(rings({1, 2, 3, 4, 5, 0}), rings({1, 2, 0, 4, 5, 3}))));
  EXPECT_TRUE(Must(AreIsomorphic(rings({1, 2, 3, 4, 5, 0}), rings({2, 0, 4, 1, 5, 3}))));
}

TEST(MyhillNerode, ClassesAreTheStatesOfTheMinimalDfaAndAreApart) {
  std::mt19937 random(4);
  for (int i = 0; i < 100; ++i) {
    const Automaton a = RandomNfa(random);
    const Strings classes = Must(Classes(a));
    ASSERT_EQ(classes.size(), Must(Complete(Must(Minimize(a)))).state_count());
    for (const std::string& u : classes) {
      const std::string& v = classes[random() % classes.size()];
      const std::optional<Separation> apart = Must(Distinguish(a, u, v));
      ASSERT_EQ(apart.has_value(), u != v);
      if (!apart || apart->suffix.size() > 6) continue;
      ASSERT_EQ(apart->after_first, Must(Accepts(a, u + apart->suffix)));
      const auto separates = [&](auto& w) {
        return Must(Accepts(a, u + w)) != Must(Accepts(a, v + w));
      };
      ASSERT_EQ(apart->suffix, FirstWord(separates));
    }
  }
  EXPECT_FALSE(Must(Distinguish(Re("(aa)*"), "a", "aaa")));
  EXPECT_EQ(Must(Distinguish(Re("(aa)*"), "a", "x")).value().suffix, "a");
}

TEST(MyhillNerode, PumpSplitsAtTheFirstLoop) {
  const Automaton a = Re("a(bc)*d");
  const Pumping split = Must(Pump(a, "abcbcd")).value();
  EXPECT_EQ((Strings{split.prefix, split.loop, split.suffix}), (Strings{"a", "bc", "bcd"}));
  EXPECT_FALSE(Must(Pump(a, "ad")));
  EXPECT_FALSE(Must(Pump(a, "abcbc")));
}

TEST(MyhillNerode, TheLowerBoundIsTrueAndWithAllWordsTight) {
  std::mt19937 random(5);
  for (int i = 0; i < 40; ++i) {
    const Automaton a = Must(Make(RandomDfa(random, 4, 2, 1, 0.5)));
    const Language language = LanguageOf(a);
    std::string all;
    std::string some;
    for (const std::string& word : ShortWords()) {
      const std::string line = (language.contains(word) ? "+ " : "- ") + word + '\n';
      all += line;
      if (random() % 8 == 0) some += line;
    }
    const size_t states = Must(Classes(a)).size();
    EXPECT_EQ(Must(LowerBound(all)).size(), states);
    EXPECT_LE(Must(LowerBound(some)).size(), states);
  }
}

TEST(MyhillNerode, SamplesMayBeLabelledInSeveralWays) {
  for (const char* samples :
       {"+\n- 1\n- 11\n+ 111\n", "+ε\n-1\n-11\n+111", "# thirds\nε yes\n1 no\n11 no\n111 yes\n",
        "word,label\r\n,1\r\n1,0\r\n11,0\r\n111,1\r\n", "String,Accepted\n,1\n1,0\n11,0\n111,1",
        "sep=;\nThirds;\n\nLabel;Word\nyes;\nno;1\nno;11\nyes;111",
        "accept\t\nreject\t1\nreject\t11\naccept\t111"}) {
    EXPECT_EQ(Must(LowerBound(samples)), (Strings{"", "1", "11"})) << samples;
  }
  EXPECT_EQ(Must(LowerBound("label,word\n1,0\n1,1\n")).size(), 1);
  EXPECT_EQ(LowerBound("+ a\n- b\n- a\n").error().line, 3);
  EXPECT_EQ(LowerBound("+ a\nb\n").error().line, 2);
  EXPECT_EQ(LowerBound("word,label\n1,1\n0,\n").error().line, 3);
  EXPECT_EQ(Must(LowerBound("1\na 0\n")).size(), 2);
  EXPECT_TRUE(LowerBound("a,1\nb,N/A\n").error().message.starts_with("\"N/A\" is not a label"));
  EXPECT_TRUE(LowerBound("word,label\n").error().message.starts_with("there are no samples"));
}

}  // namespace
}  // namespace criba::fa
