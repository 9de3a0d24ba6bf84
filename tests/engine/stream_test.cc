#include <criba/stream.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/engine/support/generator.h"
#include "tests/engine/support/oracle.h"
#include "tests/engine/support/targets.h"

namespace criba::testing {
namespace {

using Events = std::vector<StreamEvent>;

Events Copy(std::span<const StreamEvent> events) { return {events.begin(), events.end()}; }

CRIBA_ON_EACH_TARGET(Streams);

TEST_P(Streams, EventsAreTheReferencesHoweverTheTextIsCut) {
  for (uint64_t round = 0; round < 120; ++round) {
    Generator random(Seed(round) + 40'000);
    const bool long_text = round % 10 == 0;
    std::vector<Specimen> specimens(round % 30 == 1 ? 30 : 1 + random.Below(3));
    std::vector<std::string> patterns;
    for (Specimen& specimen : specimens) {
      specimen = long_text || random.OneIn(2) ? random.Rule() : random.Pattern();
      patterns.push_back(specimen.pattern);
    }
    const Options options = random.RandomOptions();
    const Regex regex = *Regex::CompileSet(patterns, options);
    const std::string text = random.Text(specimens, long_text ? 500 : 40).substr(0, 700);
    Oracle oracle(regex);
    for (const size_t most : {size_t{1}, size_t{9}, text.size() + 1}) {
      std::vector<size_t> cuts;
      for (size_t at = random.Below(most); at < text.size(); at += random.Below(most + 1)) {
        cuts.push_back(at);
      }
      ASSERT_EQ(oracle.CompareStream(regex, text, cuts), "") << Show(patterns, options) << "\n"
                                                             << Show(text);
    }
  }
}

TEST(Stream, AnEventComesWithThePieceThatCompletesItsMatch) {
  Stream stream(*Regex::CompileSet({"\\bfoo", "o+", "^x"}));
  EXPECT_EQ(Copy(stream.Feed("fo")), (Events{{1, 2}}));
  EXPECT_EQ(Copy(stream.Feed("o")), (Events{{0, 3}, {1, 3}}));
  EXPECT_EQ(Copy(stream.Finish()), Events{});
}

TEST(Stream, AFinalAssertionWaitsForWhatFollows) {
  Stream stream(*Regex::CompileSet({"foo\\b", "foo"}));
  EXPECT_EQ(Copy(stream.Feed("foo")), Events{});
  EXPECT_EQ(Copy(stream.Feed("d foo")), (Events{{1, 3}}));
  EXPECT_EQ(Copy(stream.Finish()), (Events{{0, 8}, {1, 8}}));
  EXPECT_EQ(Copy(stream.Feed("foo ")), (Events{{0, 3}, {1, 3}}));
}

TEST(Stream, AMatchMayBeFarLongerThanWhatIsKept) {
  Stream stream(*Regex::CompileSet({"begin[a-z]*end", "[a-z]+!"}));
  EXPECT_EQ(Copy(stream.Feed("begin")), Events{});
  EXPECT_EQ(Copy(stream.Feed(std::string(100'000, 'x'))), Events{});
  EXPECT_EQ(Copy(stream.Feed("end!")), (Events{{0, 100'008}, {1, 100'009}}));
}

TEST(Stream, TakesALargeSetOfStrings) {
  std::vector<std::string> strings(50'000);
  for (size_t i = 0; i < strings.size(); ++i) strings[i] = "<" + std::to_string(i * 7919) + ">";
  Stream stream(*Regex::CompileSet(strings, {.syntax = Syntax::kFixed}));
  EXPECT_EQ(Copy(stream.Feed("<7919> <7918> <7919")), (Events{{1, 6}}));
  EXPECT_EQ(Copy(stream.Feed("0000>")), (Events{{10'000, 24}}));
}

}  // namespace
}  // namespace criba::testing
