// The planned search against the reference, on random patterns and on texts of many blocks.
#include <criba/regex.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <initializer_list>
#include <string>
#include <vector>

#include "tests/engine/support/generator.h"
#include "tests/engine/support/oracle.h"
#include "tests/engine/support/targets.h"

namespace criba::testing {
namespace {

using detail::Path;
using detail::Paths;

CRIBA_ON_EACH_TARGET(PlannedSearch);

// Some patterns, and what searching with them has shown.
class Trial {
 public:
  Trial(std::vector<std::string> patterns, const Options& options,
        std::initializer_list<Engine> engines)
      : patterns_(std::move(patterns)), options_(options) {
    for (const Engine engine : engines) {
      options_.engine = engine;
      auto regex = Regex::CompileSet(patterns_, options_);
      EXPECT_TRUE(regex) << Show(patterns_, options_) << regex.error().message;
      regexes_.push_back(*regex);
    }
    oracle_.emplace(regexes_[0]);
  }

  ::testing::AssertionResult Agrees(const std::string& text, Generator& random) {
    Input input = text;
    if (random.OneIn(3)) {
      const size_t start = random.Below(text.size() / 4 + 1);
      input = input.Within(start, text.size() - random.Below((text.size() - start) / 4 + 1));
    }
    input.anchored = random.OneIn(10);
    const LineFormat format = {random.OneIn(8) ? '=' : '\n', !random.OneIn(4)};
    std::string fault = oracle_->CompareSearches(regexes_, input);
    if (fault.empty()) fault = oracle_->CompareLines(regexes_, text, format);
    if (fault.empty()) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure()
           << fault << "\n"
           << Show(patterns_, options_) << "\ntext " << Show(text) << " within "
           << input.window.start << "-" << input.window.end << (input.anchored ? " anchored" : "")
           << ", lines end in " << Show({&format.terminator, 1})
           << (format.crlf ? " or CRLF\n" : "\n") << regexes_[0].Explain(text);
  }

  [[nodiscard]] Paths paths() const { return PathsOf(regexes_[0]); }

 private:
  std::vector<std::string> patterns_;
  Options options_;
  std::vector<Regex> regexes_;
  std::optional<Oracle> oracle_;
};

std::vector<std::string> PatternsOf(const std::vector<Specimen>& specimens) {
  std::vector<std::string> patterns(specimens.size());
  std::ranges::transform(specimens, patterns.begin(), &Specimen::pattern);
  return patterns;
}

void ExpectTaken(Paths paths, std::initializer_list<Path> wanted) {
  for (const Path path : wanted) EXPECT_TRUE(paths.Took(path)) << "path " << static_cast<int>(path);
}

TEST_P(PlannedSearch, EveryEngineAgreesOnShortTexts) {
  for (uint64_t round = 0; round < 300; ++round) {
    Generator random(Seed(round));
    std::vector<Specimen> specimens(random.OneIn(4) ? 2 + random.Below(3) : 1);
    for (Specimen& specimen : specimens) specimen = random.Pattern();
    Trial trial(PatternsOf(specimens), random.RandomOptions(),
                {Engine::kAuto, Engine::kBitNfa, Engine::kLazyDfa, Engine::kReference});
    for (int i = 0; i < 6; ++i) {
      ASSERT_TRUE(trial.Agrees(random.Text(specimens, random.Below(80)), random)) << round;
    }
  }
}

TEST_P(PlannedSearch, OnePatternAgreesOnTextsOfManyBlocks) {
  Paths paths;
  for (uint64_t round = 0; round < 150; ++round) {
    Generator random(Seed(round) + 10'000);
    std::vector<Specimen> specimens(random.OneIn(8) ? 2 + random.Below(3) : 1);
    for (Specimen& specimen : specimens) {
      specimen = random.OneIn(4) ? random.Rule() : random.Pattern();
    }
    Trial trial(PatternsOf(specimens), random.RandomOptions(), {Engine::kAuto});
    for (const size_t size : {random.OneIn(4) ? 18'000 : 6'000, 700}) {
      ASSERT_TRUE(trial.Agrees(random.Text(specimens, size), random)) << round;
    }
    paths |= trial.paths();
  }
  ExpectTaken(
      paths,
      {Path::kSieveProves, Path::kSieveDrains, Path::kSieveDrainsLines, Path::kSieveLeads,
       Path::kSieveWitnesses, Path::kSieveRests, Path::kStreamsWalk, Path::kStreamsStart,
       Path::kStreamsLines, Path::kStreamsOpen, Path::kBacktracker, Path::kBacktrackerGivesUp,
       Path::kSetDfa, Path::kSpanDfa, Path::kReverseDfa, Path::kScreenedDfa, Path::kPikeGroups});
}

// The shortcuts are set up only after some text, so the first one here is long.
TEST_P(PlannedSearch, OnePatternAgreesOnTextsAsShortAsLines) {
  Paths paths;
  for (uint64_t round = 0; round < 100; ++round) {
    Generator random(Seed(round) + 40'000);
    const Specimen specimen = random.OneIn(3) ? random.Record() : random.Pattern();
    Trial trial({specimen.pattern}, random.RandomOptions(), {Engine::kAuto});
    for (const size_t size : {1'500, 20, 63, 64, 125, 126, 127, 200, 253, 254, 255}) {
      ASSERT_TRUE(trial.Agrees(random.Text({specimen}, size).substr(0, size), random)) << round;
    }
    for (const std::string& example : specimen.examples) {
      ASSERT_TRUE(trial.Agrees(example, random)) << round;
    }
    paths |= trial.paths();
  }
  ExpectTaken(paths, {Path::kShort, Path::kShortGivesUp, Path::kStreamsShort});
}

// Too much for one circuit of bit streams, so that lines are searched in several passes.
TEST_P(PlannedSearch, SmallSetsOfUnlikePatternsAgree) {
  Paths paths;
  for (uint64_t round = 0; round < 5; ++round) {
    Generator random(Seed(round) + 45'000);
    std::vector<Specimen> specimens(round == 0 ? 30 : 6);
    for (Specimen& specimen : specimens) {
      specimen = random.OneIn(3) ? random.Record() : random.Rule();
    }
    specimens.push_back({"[a-e][^\\n]{90}[0-9]{90}|[a-e]{5}", {"abcde"}});
    std::vector<std::string> patterns = PatternsOf(specimens);
    for (; round == 1 && patterns.size() > 1; patterns.pop_back()) {
      patterns[0] += "|" + patterns.back();
    }
    Trial trial(patterns, random.RandomOptions(), {Engine::kAuto});
    ASSERT_TRUE(trial.Agrees(random.Text(specimens, 17'000), random)) << round;
    paths |= trial.paths();
  }
  ExpectTaken(paths, {Path::kRulesRestLines});
}

TEST_P(PlannedSearch, StringsWithOneLongPrefixAgree) {
  Generator random(Seed(0));
  std::vector<Specimen> specimens;
  for (int i = 0; i < 300; ++i) {
    const std::string word = "one-long-prefix" + std::to_string(100 + i);
    specimens.push_back({word, {word}});
  }
  Trial trial(PatternsOf(specimens), {}, {Engine::kAuto});
  ASSERT_TRUE(trial.Agrees(random.Text(specimens, 600), random));
}

// Every gram of the text is in many of the strings.
TEST_P(PlannedSearch, SetsWhoseSievesAreDefeatedAgree) {
  Generator random(Seed(0));
  const auto word = [&](size_t size) {
    std::string letters;
    while (letters.size() < size) letters += random.OneIn(2) ? 'a' : 'b';
    return letters;
  };
  std::vector<std::string> patterns = {"^b{5}", "\\Ba{5}$", "é[ab]+!"};
  while (patterns.size() < 70) patterns.push_back(word(12));
  std::string text;
  while (text.size() < 40'000) {
    text +=
        word(random.Below(50)) + (random.OneIn(4) ? "éa!" : "") + (random.OneIn(2) ? "\n" : "\r\n");
  }
  const Regex regex = *Regex::CompileSet(patterns);
  Oracle oracle(regex);
  ASSERT_EQ(oracle.CompareLines({regex}, text + word(20)), "");
  ExpectTaken(PathsOf(regex), {Path::kRulesYieldToDfa});

  // The same, with a call for each line, and with a DFA that thrashes.
  const Regex by_dfa = *Regex::CompileSet(patterns, {.engine = Engine::kLazyDfa});
  for (const size_t budget : {Options().memory_budget, size_t{3000}}) {
    const Regex fresh = *Regex::CompileSet(patterns, {.memory_budget = budget});
    for (int i = 0; i < 5'000; ++i) {
      const std::string line = word(random.Below(60)) + (random.OneIn(4) ? "éa!" : "");
      std::vector<size_t> got;
      std::vector<size_t> wanted;
      by_dfa.Which(line, wanted);
      fresh.Which(line, got);
      ASSERT_EQ(got, wanted) << line;
      ASSERT_EQ(fresh.Test(line), !wanted.empty()) << line;
    }
    ExpectTaken(PathsOf(fresh), {Path::kRulesYieldToDfa});
  }

  // The DFA also spares searches for spans the lines that have none.
  const Regex for_spans = *Regex::CompileSet(patterns);
  for (int i = 0; i < 5'000; ++i) {
    const std::string line = word(random.Below(60)) + (random.OneIn(4) ? "éa!" : "");
    ASSERT_EQ(for_spans.Find(line), by_dfa.Find(line)) << line;
  }
  ExpectTaken(PathsOf(for_spans), {Path::kRulesYieldToDfa});
}

// No run of bytes tells which token is under way at the end of a block. The last two patterns can
// be empty, and so have no sieve on any target.
TEST_P(PlannedSearch, TokensOfAnyBytesAgree) {
  const Specimen specimen = {"",
                             {R"("a b")", R"("é\"\\")", R"("")", "\"\n0\"", "-10.5", ", ", "ab"}};
  Paths paths;
  uint64_t round = 0;
  for (const char* pattern :
       {R"re("(?:[^"\\]|\\.)*"|-?\d+(?:\.\d+)?|[,=])re", R"re((?:"([^"]*)"|(\w+)\b|.) ?)re",
        R"re("(?:\\"|[^"])+"|(?m:\S$))re", R"re("[^"]*"|\w*)re", R"re((?s)(\d.{2,}?"\n0$)?)re"}) {
    Generator random(Seed(round++) + 48'000, {.raw_bytes = false});
    Trial trial({pattern}, {}, {Engine::kAuto});
    std::string text;
    while (text.size() < 20'000) text += random.OneIn(200) ? "\"" : random.Text({specimen}, 3);
    ASSERT_TRUE(trial.Agrees(text, random));
    paths |= trial.paths();
  }
  ExpectTaken(paths, {Path::kStreamsOpen, Path::kStreamsWalk, Path::kStreamsUnsure});
}

// A loop of bit streams takes a round for each copy, and gives up after a few dozen.
TEST_P(PlannedSearch, LongLoopsAgree) {
  Generator random(Seed(0));
  std::string text;
  while (text.size() < 20'000) {
    for (size_t i = random.Below(400); i > 0; --i) text += random.OneIn(2) ? "a1" : "bc2";
    text += random.OneIn(2) ? " " : "\n";
  }
  Trial trial({R"((?:[a-c]+\d)+[^a-c])"}, {}, {Engine::kAuto});
  ASSERT_TRUE(trial.Agrees(text, random));
  ExpectTaken(trial.paths(), {Path::kStreamsRefuse});
}

// Attempts that read far and fail, with other starts within what they have read.
TEST_P(PlannedSearch, RunsAfterStringsAgree) {
  for (uint64_t round = 0; round < 30; ++round) {
    Generator random(Seed(round) + 49'000);
    constexpr std::array kRuns = {"[^;]*", "[^;]{3,}?", "(.+)", "[a-kж]*?"};
    const std::string pattern = std::string(round % 2 == 0 ? "(kk)" : "kk") +
                                kRuns[random.Below(4)] + (round % 3 == 0 ? "(?:;k;|Q)" : "k;;");
    constexpr std::array kParts = {"kk", "kkk;;", ";k;", "ж", "Q", ";", "\n"};
    std::string text;
    while (text.size() < 3'000) {
      text += random.OneIn(2) ? "k" + std::string(random.Below(90), 'a') + "k"
                              : kParts[random.Below(7)];
    }
    Trial trial({pattern}, random.RandomOptions(), {Engine::kAuto});
    ASSERT_TRUE(trial.Agrees(text, random)) << round;
  }
}

// Copies of a group stand between the start of a match and its rarest part.
TEST_P(PlannedSearch, WordsNearEachOtherAgree) {
  for (uint64_t round = 0; round < 30; ++round) {
    Generator random(Seed(round) + 46'000);
    const size_t least = random.Below(4);
    const size_t most = least + random.Below(4);
    Specimen specimen = {std::string(random.OneIn(2) ? "k ?" : "") + "(?:([a-e]+)" +
                             (random.OneIn(2) ? "\\b" : "") + "[ =]+0?){" + std::to_string(least) +
                             "," + std::to_string(most) + "}Q1",
                         {}};
    for (size_t words = 0; words < 8; ++words) {
      std::string example = "k";
      for (size_t i = 0; i < words; ++i) example += random.OneIn(2) ? "ab = " : "e 0";
      specimen.examples.push_back(example + "Q1");
    }
    std::vector<std::string> patterns = {specimen.pattern};
    while (round % 3 == 0 && patterns.size() < 20) patterns.push_back(random.Rule().pattern);
    Trial trial(patterns, random.RandomOptions(), {Engine::kAuto});
    ASSERT_TRUE(trial.Agrees(random.Text({specimen}, 3'000), random)) << round;
  }
}

TEST_P(PlannedSearch, SetsInWhichOnlySomePatternsNameCrAgree) {
  for (uint64_t round = 0; round < 40; ++round) {
    Generator random(Seed(round) + 47'000);
    const std::vector<Specimen> specimens = {random.Pattern(), random.Pattern(), random.Pattern()};
    std::vector<std::string> patterns = PatternsOf(specimens);
    std::string& with_cr = patterns[random.Below(3)];
    with_cr = "(?:" + with_cr + (random.OneIn(2) ? ").*\\r" : ")\\r?");
    Trial trial(patterns, random.RandomOptions(), {Engine::kAuto});
    ASSERT_TRUE(trial.Agrees(
        random.Text(specimens, 60) + "\r\n" + random.Text(specimens, 60) + "\r\n", random))
        << round;
  }
}

TEST_P(PlannedSearch, RuleSetsAgree) {
  Paths paths;
  for (uint64_t round = 0; round < 24; ++round) {
    Generator random(Seed(round) + 20'000);
    // The largest sets keep their rules apart even when some have no factor.
    const bool large = round % 8 == 0;
    std::vector<Specimen> specimens(large ? 420 : 17 + random.Below(50));
    for (Specimen& specimen : specimens) {
      specimen = large && random.OneIn(100) ? random.Pattern() : random.Rule();
    }
    std::vector<std::string> patterns = PatternsOf(specimens);
    if (random.OneIn(4)) {
      std::string joined = random.OneIn(2) ? "a?(" : "\\b(";
      for (const std::string& pattern : patterns) joined += pattern + "|";
      joined.back() = ')';
      patterns = {joined + (random.OneIn(2) ? "b*" : "")};
    }
    Trial trial(patterns, random.RandomOptions(), {Engine::kAuto});
    for (const size_t size : {60, large ? 400 : round % 8 == 1 ? 17'000 : 2'000}) {
      ASSERT_TRUE(trial.Agrees(random.Text(specimens, size), random)) << round;
    }
    paths |= trial.paths();
  }
  ExpectTaken(paths, {Path::kRuleProves, Path::kRuleLacksWitness, Path::kRuleVerified,
                      Path::kRuleOverlapped, Path::kRulesRest});
}

// Each pattern has a preferred part that reads far ahead and then fails.
TEST_P(PlannedSearch, IterationThatWouldBeQuadraticAgrees) {
  Paths paths;
  for (uint64_t round = 0; round < 40; ++round) {
    Generator random(Seed(round) + 30'000);
    const std::vector<Specimen> specimens = {random.Pattern(), random.Pattern()};
    const std::string pattern = "(?:" + specimens[0].pattern + ")?(?s:.)*!|" +
                                specimens[1].pattern + (random.OneIn(2) ? "|a" : "");
    Trial trial({pattern}, random.RandomOptions(), {Engine::kLazyDfa, Engine::kAuto});
    const std::string text = random.Text(specimens, 150);
    ASSERT_TRUE(trial.Agrees(random.OneIn(2) ? text : text + "!" + text, random)) << round;
    paths |= trial.paths();
  }
  ExpectTaken(paths, {Path::kDoomedThreads});
}

// Each pattern wins by turns, after reading to the end of the line in vain.
TEST_P(PlannedSearch, PatternsThatWouldBeQuadraticByTurnsAgree) {
  Paths paths;
  for (uint64_t round = 0; round < 20; ++round) {
    Generator random(Seed(round) + 35'000);
    const std::vector<Specimen> specimens = {random.Pattern(), random.Pattern()};
    Trial trial({"a.*!|a|" + specimens[0].pattern, "b.*!\\r|b|" + specimens[1].pattern},
                random.RandomOptions(), {Engine::kLazyDfa, Engine::kAuto});
    std::string line;
    while (line.size() < 200) line += "a b " + random.Text(specimens, 3);
    std::erase(line, '\n');
    ASSERT_TRUE(trial.Agrees(line + "\r\n", random)) << round;
    paths |= trial.paths();
  }
  ExpectTaken(paths, {Path::kDoomedThreads});
}

TEST_P(PlannedSearch, RulesThatWouldBeQuadraticAgree) {
  std::vector<std::string> patterns = {"start", "star[st][a-z ]*stop", "[a-z ]*startle"};
  for (int i = 0; i < 20; ++i) patterns.push_back("filler" + std::to_string(i));
  patterns.emplace_back("star[st][a-z ]*!");
  std::string text;
  for (int i = 0; i < 300; ++i) text += "start ";
  Trial trial(patterns, {}, {Engine::kAuto});
  Generator random(Seed(0));
  for (const char* tail : {"", "stop", "startle", "", "stop!"}) {
    ASSERT_TRUE(trial.Agrees(text + tail, random));
  }
  ExpectTaken(trial.paths(), {Path::kRuleSearchedWhole, Path::kRulesGiveUp});
}

}  // namespace
}  // namespace criba::testing
