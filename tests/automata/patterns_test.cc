// Patterns to automata and back, and automata as patterns to search with.
#include <gtest/gtest.h>

#include "tests/automata/brute_force.h"

namespace criba::fa {
namespace {

using Strings = std::vector<std::string>;

Regex Compiled(std::string_view pattern, const Options& options = {}) {
  criba::Result<Regex> regex = Regex::Compile(pattern, options);
  if (!regex) throw std::runtime_error(regex.error().Show(pattern));
  return *std::move(regex);
}

Strings Found(const Regex& regex, std::string_view text) {
  Strings found;
  for (const Match& match : regex.FindAll(text)) found.emplace_back(match.In(text));
  return found;
}

constexpr Options kBoolean = {.syntax = Syntax::kBoolean};

TEST(Thompson, BuildsTheTextbooksAutomaton) {
  EXPECT_EQ(Text(Re("(a|b)*abb")), Text(Must(ReadFile(FIXTURES "ends-abb.fa"))));
}

TEST(Thompson, AgreesWithTheReferenceMatcherOnEveryAssertion) {
  const Strings atoms = {"a",
                         "é",
                         " ",
                         "(?s:.)",
                         "(?s:.)",
                         R"(\w)",
                         "^",
                         "$",
                         "(?m:^)",
                         "(?m:$)",
                         "(?mR:^)",
                         "(?mR:$)",
                         R"(\b)",
                         R"(\B)",
                         R"(\<)",
                         R"(\>)",
                         R"((?-u:\b))",
                         R"(\b{start-half})",
                         R"(\b{end-half})",
                         "(?s:.*)"};
  const Strings words = AllWords({"a", "é", " ", "\n", "\r"}, 3);
  std::mt19937 random(1);
  for (int i = 0; i < 250; ++i) {
    const std::string pattern = RandomPattern(random, atoms, 3);
    const Automaton a = Re(pattern);
    const Regex reference = Compiled(pattern, {.engine = Engine::kReference});
    for (const std::string& word : words) {
      ASSERT_EQ(Must(Accepts(a, word)), reference.FullMatch(word)) << pattern << " on " << word;
    }
  }
}

TEST(Thompson, RefusesBadPatternsAndBytes) {
  EXPECT_NE(FromPattern("a(").error().message.find('^'), std::string::npos);
  EXPECT_FALSE(FromPattern(R"((?-u:\xFF))"));
}

TEST(StateElimination, KeepsTheWords) {
  std::mt19937 random(2);
  const Strings atoms = {"a", "b", "ab", "[ab]", "c", "", R"(\*)", R"([\]\-^])", R"(\W)"};
  for (int i = 0; i < 600; ++i) {
    Automaton a = i % 3 == 0 ? RandomNfa(random) : Re(RandomPattern(random, atoms, 4));
    if (i % 3 == 2 && Must(Minimize(a)).state_count() < 9) a = Must(Minimize(a));
    // The trace also shows the pattern for the given states, which may not be the simplest.
    Strings patterns = {"", ""};
    const auto trace = [&](std::string_view line) {
      constexpr std::string_view kWhole = "    (start) → (end)  ";
      if (line.starts_with(kWhole)) patterns[0] = line.substr(kWhole.size());
    };
    patterns[1] = Must(ToPattern(a, {.trace = trace}));
    for (const std::string& pattern : patterns) {
      if (pattern.empty() || pattern == "ε") continue;
      ASSERT_TRUE(Must(AreEquivalent(a, Re(pattern))).holds) << Text(a) << pattern;
    }
  }
}

TEST(StateElimination, GivesWhatAPersonWouldWrite) {
  for (const char* pattern : {"[ab]*abb", "a(aaa)*", "colou?r", R"(\d+(\.\d+)?)", "a{100}", "(ab)+",
                              R"(\w+@\w+)", "[0-9]{2,4}", "()", R"([^\s\S])", R"([^\n]*)"}) {
    EXPECT_EQ(Must(ToPattern(Must(Minimize(Re(pattern))))), pattern);
  }
}

TEST(StateElimination, RefusesAPatternTooLongToUse) {
  std::mt19937 random(3);
  const Result<std::string> pattern = ToPattern(Must(Make(RandomDfa(random, 300, 3, 1, 0.5))));
  ASSERT_FALSE(pattern);
  EXPECT_NE(pattern.error().message.find("limit"), std::string::npos);
}

TEST(Bridge, AnAutomatonFindsWhatItsPatternFinds) {
  std::mt19937 random(4);
  for (int i = 0; i < 200; ++i) {
    const Automaton a = RandomNfa(random);
    const Options options{.ignore_case = i % 3 == 0,
                          .whole_words = i % 4 == 1,
                          .whole_text = i % 8 == 2,
                          .longest = true};
    const Regex expected = Compiled(Must(ToPattern(a)), options);
    const Regex regex = Must(Compile(a, options));
    for (int j = 0; j < 10; ++j) {
      std::string text;
      for (size_t size = random() % 12; size > 0; --size) text += "aabbA "[random() % 6];
      ASSERT_EQ(Found(regex, text), Found(expected, text)) << Text(a) << text;
    }
  }
}

TEST(Boolean, AndAndNotAreThoseOfSets) {
  std::mt19937 random(5);
  const Strings words = AllWords({"a", "b", "é"}, 4);
  const Strings atoms = {"a", "b", ".", ".*", "[^a]"};
  for (int i = 0; i < 100; ++i) {
    const std::string p = RandomPattern(random, atoms, 2);
    const std::string q = RandomPattern(random, atoms, 2);
    const Regex x = Compiled(p);
    const Regex y = Compiled(q);
    const Regex both = Compiled(p + "&~(" + q + ")", kBoolean);
    const Regex nested = Compiled("a~(~(" + p + ")&(" + q + "))", kBoolean);
    for (const std::string& w : words) {
      ASSERT_EQ(both.FullMatch(w), x.FullMatch(w) && !y.FullMatch(w)) << p << ' ' << q << ' ' << w;
      ASSERT_EQ(nested.FullMatch("a" + w), x.FullMatch(w) || !y.FullMatch(w)) << p << ' ' << q;
    }
  }
}

TEST(Boolean, SearchesLeftmostLongest) {
  EXPECT_EQ(Found(Compiled(R"(/\*~(.*\*/.*)\*/)", kBoolean), "/* a */ b /* c */"),
            (Strings{"/* a */", "/* c */"}));
  EXPECT_EQ(Found(Compiled(R"(\b(\w+&~(if|else))\b)", kBoolean), "if iffy else x"),
            (Strings{"iffy", "x"}));
  EXPECT_FALSE(Compiled("~(a)", {.syntax = Syntax::kBoolean, .ignore_case = true}).FullMatch("A"));
}

TEST(Boolean, TheComplementIsOverTheCharactersOfTheMode) {
  EXPECT_FALSE(Compiled("~(a)", kBoolean).FullMatch("\xFF"));
  EXPECT_TRUE(
      Compiled("~(a)", {.syntax = Syntax::kBoolean, .match_invalid_utf8 = true}).FullMatch("\xFF"));
  const Regex bytes = Compiled("..&~(é)", {.syntax = Syntax::kBoolean, .unicode = false});
  EXPECT_TRUE(bytes.FullMatch("è"));
  EXPECT_FALSE(bytes.FullMatch("é"));
}

TEST(Boolean, OperandsMayHoldAssertionsWhenTheWholeIsAnchored) {
  const std::string pattern = R"(.*\berror\b.*&~(.*\bok\b.*))";
  for (const Regex& regex : {Compiled("^(" + pattern + ")$", kBoolean),
                             Compiled(pattern, {.syntax = Syntax::kBoolean, .whole_text = true})}) {
    EXPECT_TRUE(regex.Test("error token"));
    EXPECT_FALSE(regex.Test("error, ok"));
    EXPECT_FALSE(regex.Test("errors"));
  }
  const auto refused = Regex::CompileSet({"a", pattern}, kBoolean);
  ASSERT_FALSE(refused);
  EXPECT_EQ(refused.error().pattern, 1);
  EXPECT_NE(refused.error().message.find("^(A&B)$"), std::string::npos);
}

TEST(Boolean, SizeIsRefusedBeforeTheRestIsBuilt) {
  const auto refused = Regex::Compile("(~([ab]*a[ab]{8})){5000}~(^a)", kBoolean);
  EXPECT_NE(refused.error().message.find("size limit"), std::string::npos);
  const std::vector<std::string_view> set(40, "(~([ab]*a[ab]{8})){600}");
  const auto too_many = Regex::CompileSet(set, kBoolean);
  EXPECT_NE(too_many.error().message.find("split the set"), std::string::npos);
}

TEST(Boolean, LimitsAreNamed) {
  for (const char* pattern : {"~(.*a.{60})", "(~([ab]*a[ab]{8})){5000}"}) {
    const auto refused = Regex::Compile(pattern, kBoolean);
    ASSERT_FALSE(refused);
    EXPECT_NE(refused.error().message.find("limit"), std::string::npos);
  }
}

}  // namespace
}  // namespace criba::fa
