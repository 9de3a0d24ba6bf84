// How ranges of matches borrow a thread's scratch, and give it back.
#include <criba/regex.h>
#include <gtest/gtest.h>

#include <latch>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace criba {
namespace {

// A range's elements lie in its scratch.
const Match* ScratchOf(Matches<Match>& matches) { return &*matches.begin(); }

size_t SumOfStarts(Matches<Match> matches) {
  size_t sum = 0;
  for (const Match& match : matches) sum += match.start;
  return sum;
}

TEST(Scratch, ComesBackFromARangeThatEndsOnAnotherThread) {
  const Regex regex = *Regex::Compile("[0-9]");
  std::set<const Match*> used;
  for (int round = 0; round < 20; ++round) {
    Matches<Match> matches = regex.FindAll("1 2 3");
    used.insert(ScratchOf(matches));
    std::thread([&] { EXPECT_EQ(SumOfStarts(std::move(matches)), 6); }).join();
  }
  EXPECT_EQ(used.size(), 1);
}

TEST(Scratch, IsOneForEachRangeThatIsKeptAndIsUsedAgain) {
  constexpr size_t kRanges = 100;
  const Regex regex = *Regex::Compile("x");
  const std::string text = std::string(kRanges, '-') + "x-x";
  std::set<const Match*> used;
  for (int round = 0; round < 3; ++round) {
    std::vector<Matches<Match>> ranges;
    for (size_t i = 0; i < kRanges; ++i) {
      ranges.push_back(regex.FindAll(std::string_view(text).substr(kRanges - i)));
      used.insert(ScratchOf(ranges.back()));
    }
    for (size_t i = 0; i < kRanges; ++i) EXPECT_EQ(SumOfStarts(std::move(ranges[i])), 2 * i + 2);
  }
  EXPECT_EQ(used.size(), kRanges);
}

TEST(Scratch, OutlastsARegexThatAnotherThreadDestroysMeanwhile) {
  for (int round = 0; round < 200; ++round) {
    std::optional<Regex> regex = *Regex::Compile("[0-9]");
    Matches<Match> matches = regex->FindAll("1 2 3");
    std::latch together(2);
    const std::jthread walker([&] {
      together.arrive_and_wait();
      EXPECT_EQ(SumOfStarts(std::move(matches)), 6);
    });
    together.arrive_and_wait();
    regex.reset();
  }
}

}  // namespace
}  // namespace criba
