// What the planner chooses in some cases where a wrong choice would only be slow.
#include <criba/regex.h>
#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "engine/api/access.h"
#include "engine/api/compiled.h"
#include "tests/engine/support/oracle.h"

namespace criba::testing {
namespace {

using detail::Path;

TEST(ShortTexts, RulesThatShareAPhraseAreToldApartByTheirOwnWords) {
  std::vector<std::string> patterns;
  for (int i = 100; i < 400; ++i) {
    patterns.push_back(R"(connection from \S+ port \d+: E)" + std::to_string(i));
  }
  const Regex regex = *Regex::CompileSet(patterns);
  const std::string line = "connection from host port 22: E1";
  size_t hits = 0;
  const detail::RuleSet& rules = detail::Access::CompiledOf(regex).plan().rules(line);
  for (size_t factor = 0; factor < rules.factors().size(); ++factor) {
    for (size_t at = 0; at < line.size(); ++at) {
      hits += rules.factors().Matches(factor, line, at) ? 1 : 0;
    }
  }
  EXPECT_LT(hits, 10);
}

TEST(ShortTexts, TogetherTheyMakeASampleOnceGuessesFail) {
  std::vector<std::string> patterns;
  std::string line;
  for (int i = 100; i < 120; ++i) {
    line += " very long phrase number " + std::to_string(i);
    patterns.push_back("long phrase number " + std::to_string(i) + ".*=" + std::to_string(i));
  }
  const Regex regex = *Regex::CompileSet(patterns);
  const auto sampled = [&] { return detail::Access::CompiledOf(regex).plan().rules("").sampled(); };
  for (int i = 0; i < 200; ++i) ASSERT_FALSE(regex.Test(std::string(500, 'x')));
  EXPECT_FALSE(sampled());
  for (int i = 0; i < 200; ++i) ASSERT_FALSE(regex.Test(line + " =1"));
  EXPECT_TRUE(sampled());
  EXPECT_TRUE(regex.Test(line + " =107"));
}

TEST(SmallWideClass, ItsHitsAreMatches) {
  const Regex regex = *Regex::Compile("[，。！？]");
  std::string sample;
  while (sample.size() < 20'000) sample += "字字字字字字字字字字字字字字字字字字字字。";
  EXPECT_NE(regex.Explain(sample).find("a hit is a match"), std::string::npos);
  // U+3001, U+300C and U+FF02 have only bytes that members have at the same offsets.
  std::string text;
  while (text.size() < 2'000) text += "\u3001字字字\u300C\uFF02字字字字字字";
  const std::string whole = text + "？" + sample;
  EXPECT_EQ(regex.Find(whole), (Match{text.size(), text.size() + 3}));
}

TEST(LongMatch, ALastLoopOfGroupsNeedsNoPikeVm) {
  std::string text;
  for (int i = 0; i < 150'000; ++i) text += "ab, ";
  const Regex regex = *Regex::Compile(R"((?:(\w+)\W+)+)");
  const std::string whole = text + "c. d";
  Groups groups;
  ASSERT_TRUE(regex.Find(whole, groups));
  EXPECT_EQ(groups.spans()[0], (Span{0, text.size() + 3}));
  EXPECT_EQ(groups.spans()[1], (Span{text.size(), text.size() + 1}));
  EXPECT_FALSE(PathsOf(regex).Took(Path::kPikeGroups));
}

TEST(LazyRun, ItsStepsAreLinearInTextThatIsNotUtf8) {
  const Regex regex = *Regex::Compile("<.*?>", {.match_invalid_utf8 = true});
  const detail::Program& program = detail::Access::CompiledOf(regex).plan().whole();
  for (const std::string piece : {"\x80", "\xD6\xD0\xCE\xC4", "ж\xB6"}) {
    std::string text = "<";
    while (text.size() < 20'000) text += piece;
    text += ">";
    detail::Credit credit = {.steps = 1'000'000'000};
    detail::Outcome outcome;
    ASSERT_EQ(detail::Backtracker().Find(*program.backtrack_program(false),
                                         {text, 0, 0, text.size()}, {}, credit, outcome),
              detail::Verdict::kFound);
    EXPECT_EQ(outcome.end, text.size());
    EXPECT_LT(credit.spent, 6 * std::ssize(text));
  }
}

TEST(SharedPrefix, IsNotTakenForASmallAlphabet) {
  std::vector<std::string> patterns;
  for (int i = 100'000; i < 120'000; ++i)
    patterns.push_back("https://example.com/item/" + std::to_string(i));
  const std::string plan = Regex::CompileSet(patterns)->Explain("");
  EXPECT_NE(plan.find("hashed 8-grams"), std::string::npos) << plan;
  EXPECT_EQ(plan.find("hashed 1"), std::string::npos) << plan;
}

TEST(SmallAlphabet, ItsStringsGetLongGrams) {
  std::mt19937 random(1);
  std::vector<std::string> patterns(3'000);
  for (std::string& pattern : patterns) {
    while (pattern.size() < 20) pattern += "acgt"[random() % 4];
  }
  const Regex regex = *Regex::CompileSet(patterns);
  EXPECT_NE(regex.Explain("").find("hashed 16-grams of 3000 factors"), std::string::npos);
  EXPECT_EQ(regex.Find("xx" + patterns[77]), (Match{2, 22, 77}));
}

}  // namespace
}  // namespace criba::testing
