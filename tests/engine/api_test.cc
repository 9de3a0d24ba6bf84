// What the C++ API promises beyond right matches.
#include <criba/lines.h>
#include <criba/regex.h>
#include <criba/scan.h>
#include <gtest/gtest.h>

#include <atomic>
#include <cstdlib>
#include <new>
#include <ranges>
#include <string>
#include <thread>
#include <tuple>
#include <vector>

namespace {
thread_local size_t allocations = 0;
}  // namespace

void* operator new(size_t size) {
  ++allocations;
  void* memory = std::malloc(size == 0 ? 1 : size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
// ASan has one of its own, which does not call the one above.
void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(size == 0 ? 1 : size);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { std::free(memory); }

namespace criba {
namespace {

using Strings = std::vector<std::string_view>;

static_assert(std::ranges::input_range<Matches<Match>>);

template <class Text>
concept Iterable = requires(Regex regex, Text&& text) {
  regex.FindAll(std::forward<Text>(text));
};
static_assert(Iterable<std::string&> && Iterable<std::string_view> && !Iterable<std::string>);

Regex Compile(std::string_view pattern, const Options& options = {}) {
  return *Regex::Compile(pattern, options);
}

std::vector<Match> All(const Regex& regex, const Input& input) {
  std::vector<Match> all;
  for (const Match& match : regex.FindAll(input)) all.push_back(match);
  return all;
}

std::string Repeated(std::string_view part, size_t count) {
  std::string text;
  while (count-- > 0) text += part;
  return text;
}

TEST(Groups, AreFoundByNumberAndByName) {
  const Regex regex = Compile(R"((?<key>\w+)=(?:(\d+)|(?<word>\w+)))");
  Groups groups;
  ASSERT_TRUE(regex.Find(" port=ssh", groups));
  EXPECT_EQ(groups[0], "port=ssh");
  EXPECT_EQ(groups["key"], "port");
  EXPECT_EQ(groups[2], std::nullopt);
  EXPECT_EQ(groups["word"], "ssh");
  EXPECT_EQ(groups[4], std::nullopt);
  EXPECT_EQ(groups["absent"], std::nullopt);
  EXPECT_EQ(regex.GroupName(3), "word");
  EXPECT_EQ(regex.GroupNumber("word"), 3);
  EXPECT_FALSE(regex.Find("nothing", groups));
  EXPECT_EQ(groups[0], std::nullopt);
  EXPECT_EQ(groups["key"], std::nullopt);
}

TEST(Groups, BelongToThePatternThatMatched) {
  const Regex regex = *Regex::CompileSet({"(?<x>a)(b)", "(c)(?<x>d)"});
  std::string names;
  for (const Groups& groups : regex.FindAllGroups("cd ab")) names += *groups["x"];
  EXPECT_EQ(names, "da");
}

TEST(Replace, ExpandsNumbersNamesAndDollars) {
  const Regex regex = Compile(R"((?<user>\w+)@(\w+))");
  EXPECT_EQ(regex.Replace("a@b, c@d.", "$2:${user}"), "b:a, d:c.");
  EXPECT_EQ(regex.Replace("a@b, c@d.", "$1st $$1 $user_ $9 ${ $", 1), "ast $1   ${ $, c@d.");
  EXPECT_EQ(regex.Replace("a@b", "-", 0), "a@b");
  EXPECT_EQ(regex.Replace(Input("a@b c@d e@f").Within(4, 7), "-"), "a@b - e@f");
  EXPECT_EQ(Compile("x*").Replace("éx", "-"), "-é-");
}

TEST(Split, GivesThePiecesBetweenMatches) {
  const Regex regex = Compile(", *");
  EXPECT_EQ(regex.Split(",a, b,"), (Strings{"", "a", "b", ""}));
  EXPECT_EQ(regex.Split("a,b,c", 1), (Strings{"a", "b,c"}));
  EXPECT_EQ(regex.Split(""), Strings{""});
}

TEST(Window, MayBeEmptyReversedOrPastTheEnd) {
  const Regex regex = Compile("b*");
  Input input = "ab";
  input.window = {1, 99};
  EXPECT_EQ(regex.Find(input), (Match{1, 2}));
  for (const Span window : {Span{2, 1}, Span{3, 99}}) {
    input.window = window;
    EXPECT_FALSE(regex.Test(input));
    EXPECT_FALSE(regex.FullMatch(input));
    EXPECT_TRUE(All(regex, input).empty());
    EXPECT_TRUE(FindAllInParallel(regex, input).empty());
  }
  EXPECT_TRUE(regex.FullMatch(std::string_view()));
}

TEST(Set, WithNoPatternMatchesNothing) {
  const Regex regex = *Regex::CompileSet(Strings{});
  const std::string text = Repeated("text\n", 1000);
  std::vector<size_t> which = {1};
  regex.Which(text, which);
  EXPECT_TRUE(which.empty());
  EXPECT_FALSE(regex.Test(text));
  EXPECT_FALSE(regex.FullMatch(""));
  EXPECT_TRUE(All(regex, text).empty());
  EXPECT_EQ(LineMatcher(regex).Count(text), 0);
}

TEST(Set, TakesAMillionStrings) {
  std::vector<std::string> strings(1'000'000);
  for (size_t i = 0; i < strings.size(); ++i) strings[i] = std::to_string(1'000'000'007 + i * 7919);
  const Regex regex = *Regex::CompileSet(strings, {.syntax = Syntax::kFixed});
  EXPECT_EQ(All(regex, strings[999'999] + " 1000000008 " + strings[5]),
            (std::vector<Match>{{0, 10, 999'999}, {22, 32, 5}}));
  EXPECT_TRUE(regex.FullMatch(strings[77]));
}

TEST(Matches, NestMoveAndOutliveATemporaryRegex) {
  const Regex regex = Compile("[a-z]+");
  size_t pairs = 0;
  for (const Match& outer : regex.FindAll("ab cd ef")) {
    for (const Match& inner : regex.FindAll("x y")) pairs += outer.size() * inner.size();
  }
  EXPECT_EQ(pairs, 12);

  auto matches = Compile("[0-9]").FindAll("1 2 3");
  size_t starts = 0;
  std::thread([&starts, moved = std::move(matches)]() mutable {
    for (const Match& match : moved) starts += match.start;
  }).join();
  EXPECT_EQ(starts, 6);
}

TEST(Matches, OutliveTheResultThatHeldTheirRegex) {
  const std::string text = Repeated("a=1 ", 200);
  size_t count = 0;
  for (const Groups& groups : Regex::Compile(R"((?<key>\w)=\d)")->FindAllGroups(text)) {
    count += groups["key"] == "a" ? 1 : 0;
  }
  EXPECT_EQ(count, 200);
}

TEST(Groups, OutliveTheirRegex) {
  Groups groups;
  ASSERT_TRUE(Compile("(?<key>.)=").Find("a=1", groups));
  EXPECT_EQ(groups["key"], "a");
  ASSERT_TRUE(Compile("(.)=").Find("a=1", groups));
  EXPECT_EQ(groups["key"], std::nullopt);
}

TEST(Result, SaysWhyItHasNoValue) {
  const Result<Regex> refused = Regex::Compile("(");
  try {
    FAIL() << refused->pattern_count();
  } catch (const BadResultAccess& access) {
    EXPECT_EQ(access.what(), "criba: " + refused.error().message);
  }
  EXPECT_THROW(std::ignore = Regex::Compile("a").error(), BadResultAccess);
}

TEST(Regex, ServesManyThreadsFromItsFirstUse) {
  const std::string text =
      Repeated("Failed password for root from 10.0.0.1 port 22\nété ok\n", 500);
  std::vector<std::string> patterns = {R"((\w+) port (\d+))", R"(\bété\b)"};
  for (const size_t count : {2, 40}) {
    while (patterns.size() < count) {
      patterns.push_back("absent" + std::to_string(patterns.size()) + "+");
    }
    const Regex regex = *Regex::CompileSet(patterns);
    std::atomic<size_t> total = 0;
    std::vector<std::jthread> threads;
    threads.reserve(6);
    while (threads.size() < 6) {
      threads.emplace_back([&] {
        for (const Groups& groups : regex.FindAllGroups(text)) total += groups.size();
        total += LineMatcher(regex).Count(text);
      });
    }
    threads.clear();
    EXPECT_EQ(total, 6 * (500 * 4 + 1000));
  }
}

TEST(Regex, AllocatesNothingOnceWarm) {
  const std::string text = Repeated("key=12 Straße aaaaab 10.0.0.1 word7 end\n", 600);
  std::vector<std::vector<std::string>> sets = {{"end"},           {R"((\w+)=(\d+))"}, {"(a*)*b"},
                                                {"(?s).*!|[a-z]"}, {"ß", "[0-9]+"},    {}};
  for (int i = 0; i < 30; ++i) sets.back().push_back("word" + std::to_string(i) + " (e+)");
  for (const auto& patterns : sets) {
    const Regex regex = *Regex::CompileSet(patterns);
    const LineMatcher lines(regex);
    Groups groups;
    std::vector<size_t> which;
    std::vector<Span> selected;
    const auto search = [&] {
      size_t found = lines.Count(text);
      lines.Select(text, selected);
      regex.Which(text, which);
      if (regex.Test(text) && regex.Find(text) && regex.Find(text, groups)) ++found;
      if (regex.FullMatch(text)) ++found;
      for (const Match& match : regex.FindAll(text)) found += match.size();
      for (const Groups& each : regex.FindAllGroups(text)) found += each.size();
      return found;
    };
    // A matcher that stands in for another may not be called on until the second or third time.
    for (int i = 0; i < 3; ++i) search();
    const size_t before = allocations;
    EXPECT_GT(search(), 600);
    EXPECT_EQ(allocations - before, 0) << patterns[0];
  }
}

TEST(FindAllInParallel, FindsWhatOneThreadFindsInATextWithoutLines) {
  const std::string text = Repeated("aaa \"quoted, with a\" aa ", 50'000) + "\"";
  for (const char* pattern : {"aa", "\"[^\"]*\"", "(?s).*", "\\b", "absent"}) {
    const Regex regex = Compile(pattern);
    EXPECT_TRUE(FindAllInParallel(regex, text) == All(regex, text)) << pattern;
  }
}

TEST(Explain, NamesThePlan) {
  EXPECT_NE(Compile("Failed.*port").Explain().find("\"Failed"), std::string::npos);
  EXPECT_NE(Compile("a+", {.engine = Engine::kBitNfa}).Explain().find("sieve: none"),
            std::string::npos);
}

}  // namespace
}  // namespace criba
