#include <criba/criba.h>
#include <criba/regex.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <stdexcept>
#include <thread>

#include "tests/c_api/calls.h"
#include "tests/engine/support/guarded_pages.h"

extern "C" int count_value_bytes(const char* text);

namespace criba {
namespace {

std::string AllMatches(const Handle& regex, std::string_view text, uint32_t flags = 0,
                       criba_span within = kAll) {
  Log log;
  const int status = criba_find_all(regex.get(), Text(text), within, flags, LogMatch, &log);
  EXPECT_EQ(status, log.text.empty() ? 0 : 1);
  return log.text;
}

TEST(CApi, WorksFromC) { EXPECT_EQ(count_value_bytes("a=12 B=345 c="), 5); }

TEST(CApi, NamesItsVersionAndTarget) {
  EXPECT_EQ(criba_version(), Version());
  EXPECT_EQ(criba_simd_target(), SimdTarget());
}

TEST(CApiCompile, ARefusalHasItsPlaceAndCause) {
  const std::array patterns{Text("a"), Text("bc(")};
  criba_error error;
  criba_regex* regex = nullptr;
  EXPECT_EQ(criba_compile_with(patterns.data(), 2, nullptr, &regex, &error), CRIBA_ERROR_PATTERN);
  EXPECT_EQ(regex, nullptr);
  EXPECT_EQ(error.pattern, 1);
  criba_text shown;
  ASSERT_EQ(criba_show_error(&error, patterns[1], &shown), 0);
  EXPECT_EQ(Taken(shown), Regex::Compile("bc(").error().Show("bc("));
  EXPECT_EQ(Compiled({"("}), nullptr);
}

TEST(CApiCompile, AMessageIsShownNoFurtherThanItsEnd) {
  struct {
    criba_error error{SIZE_MAX, 0, {}};
    std::array<char, 8> beyond{"beyond"};
  } memory;
  std::ranges::fill(memory.error.message, 'x');
  criba_text shown;
  ASSERT_EQ(criba_show_error(&memory.error, Text(""), &shown), 0);
  EXPECT_EQ(Taken(shown), std::string(sizeof memory.error.message, 'x'));
}

TEST(CApiCompile, EachFlagHasItsEffect) {
  EXPECT_EQ(AllMatches(Compiled({"a"}, CRIBA_IGNORE_CASE), "A"), "0: 0-1;");
  EXPECT_EQ(AllMatches(Compiled({"."}, CRIBA_NO_UNICODE), "é"), "0: 0-1;0: 1-2;");
  EXPECT_EQ(AllMatches(Compiled({"a|ab"}, CRIBA_LONGEST), "ab"), "0: 0-2;");
  EXPECT_EQ(AllMatches(Compiled({"a"}, CRIBA_WHOLE_WORDS), "ab a"), "0: 3-4;");
  EXPECT_EQ(AllMatches(Compiled({"a"}, CRIBA_WHOLE_TEXT), "a a"), "");
  EXPECT_EQ(AllMatches(Compiled({"."}, CRIBA_MATCH_INVALID_UTF8), "\xFF"), "0: 0-1;");
}

TEST(CApiCompile, OptionsMayComeFromAnOlderOrANewerCaller) {
  struct {
    criba_options known{sizeof known, 0, CRIBA_SYNTAX_FIXED, 0};
    uint64_t added = 0;
  } options;
  const auto compile = [&](size_t size) {
    const criba_text pattern = Text("(");
    criba_regex* regex = nullptr;
    options.known.size = size;
    const int status = criba_compile_with(&pattern, 1, &options.known, &regex, nullptr);
    criba_free(regex);
    return status;
  };
  EXPECT_EQ(compile(sizeof options), 0);
  EXPECT_EQ(compile(offsetof(criba_options, syntax)), CRIBA_ERROR_PATTERN);
  EXPECT_EQ(compile(0), CRIBA_ERROR_ARGUMENT);
  options.added = 1;
  EXPECT_EQ(compile(sizeof options), CRIBA_ERROR_ARGUMENT);
  EXPECT_EQ(compile(sizeof options.known), 0);
}

TEST(CApiCompile, GroupsCanBeAskedAbout) {
  const Handle regex = Compiled({"a", "(b)(?<name>c)"});
  EXPECT_EQ(criba_pattern_count(regex.get()), 2);
  EXPECT_EQ(criba_group_count(regex.get(), 1), 3);
  EXPECT_EQ(criba_group_count(regex.get(), 2), 0);
  EXPECT_EQ(criba_group_number(regex.get(), 1, Text("name")), 2);
  EXPECT_EQ(criba_group_number(regex.get(), 0, Text("name")), SIZE_MAX);
  const criba_text name = criba_group_name(regex.get(), 1, 2);
  EXPECT_EQ(std::string_view(name.data, name.size), "name");
  EXPECT_EQ(criba_group_name(regex.get(), 1, 9).size, 0);
}

TEST(CApiSearch, FindAllTakesAWindowAnAnchorAndGroups) {
  const Handle regex = Compiled({"(a)|(b)", R"(\bc)"});
  EXPECT_EQ(AllMatches(regex, "ab c"), "0: 0-1;0: 1-2;1: 3-4;");
  EXPECT_EQ(AllMatches(regex, "b c", CRIBA_GROUPS), "0: 0-1 - 0-1;1: 2-3;");
  EXPECT_EQ(AllMatches(regex, "ab c", CRIBA_ANCHORED), "0: 0-1;0: 1-2;");
  EXPECT_EQ(AllMatches(regex, "acab", 0, {1, 3}), "0: 2-3;");
  EXPECT_EQ(AllMatches(Compiled({""}), "ab", 0, {3, 9}), "");
  EXPECT_EQ(AllMatches(Compiled({""}), {}), "0: 0-0;");
  EXPECT_EQ(AllMatches(Compiled({}), "a"), "");
}

TEST(CApiSearch, AnUnsetSpanIsAWindowThatHoldsNothing) {
  testing::GuardedPages pages;
  const criba_text text = Text(pages.Place("a line with port 22 and some more text")[0]);
  for (const char* pattern : {"^a", "zq[0-9]+", "(?i)fail"}) {
    const Handle regex = Compiled({pattern});
    // Short texts get a path of their own once there have been many.
    for (int i = 0; i < 2000; ++i) criba_test(regex.get(), text, kAll, 0);
    for (const size_t start : {SIZE_MAX, SIZE_MAX - 100}) {
      const criba_span within{start, SIZE_MAX};
      EXPECT_EQ(criba_test(regex.get(), text, within, 0), 0);
      EXPECT_EQ(criba_find(regex.get(), text, within, 0, nullptr, nullptr, 0), 0);
      EXPECT_EQ(criba_find_all(regex.get(), text, within, 0, LogMatch, nullptr), 0);
    }
  }
}

TEST(CApiSearch, ACallbackCanStop) {
  Log log{.text = "", .calls_left = 2};
  EXPECT_EQ(criba_find_all(Compiled({"a"}).get(), Text("aaaa"), kAll, 0, LogMatch, &log), 1);
  EXPECT_EQ(log.text, "0: 0-1;0: 1-2;");
}

TEST(CApiSearch, ManyThreadsFindWhatOneDoes) {
  const Handle regex = Compiled({"<[^>]*>", "x+"});
  std::string text;
  while (text.size() < 600'000) text += "xx<" + std::string(text.size() % 997, 'x') + "> ";
  for (const uint32_t flags : {0U, uint32_t{CRIBA_ANCHORED}}) {
    Log log;
    EXPECT_EQ(criba_find_all_in_parallel(regex.get(), Text(text), {1, SIZE_MAX}, flags, 2, LogMatch,
                                         &log),
              1);
    EXPECT_TRUE(log.text == AllMatches(regex, text, flags, {1, SIZE_MAX}));
  }
  EXPECT_EQ(criba_find_all_in_parallel(regex.get(), Text("-"), kAll, 0, 0, LogMatch, nullptr), 0);
  EXPECT_EQ(
      criba_find_all_in_parallel(regex.get(), Text("x"), kAll, CRIBA_GROUPS, 0, LogMatch, nullptr),
      CRIBA_ERROR_ARGUMENT);
}

TEST(CApiSearch, ACallbackCanSearchWithTheRegexAndFreeIt) {
  struct Context {
    Handle regex = Compiled({"(a)"});
    int calls = 0;
  } context;
  const criba_on_match use = [](void* given, size_t, const criba_span*, size_t) {
    Context& own = *static_cast<Context*>(given);
    if (own.calls++ == 0) {
      EXPECT_EQ(AllMatches(own.regex, "-a", CRIBA_GROUPS), "0: 1-2 1-2;");
    }
    own.regex.reset();
    return 0;
  };
  EXPECT_EQ(criba_find_all(context.regex.get(), Text("a a a"), kAll, CRIBA_GROUPS, use, &context),
            1);
  EXPECT_EQ(context.calls, 3);
}

TEST(CApiSearch, WorksWhileAThreadEnds) {
  const Handle regex = Compiled({"(a)(b)"});
  std::array<criba_span, 3> groups{};
  const auto find = [&](const char* text) {
    criba_find(regex.get(), Text(text), kAll, 0, nullptr, groups.data(), groups.size());
  };
  std::thread([&] {
    // Made before the first search, and so destroyed after anything that the search made.
    thread_local const std::unique_ptr<const char, decltype(find)> last("--ab", find);
    find("ab");
  }).join();
  EXPECT_EQ(Spelled(groups[2]), "3-4");
}

TEST(CApiSearch, FindAndFullMatchFillAsManyGroupsAsAskedFor) {
  const Handle regex = Compiled({"x", "(a)b??"});
  const auto run = [&](auto search, std::string_view text, size_t count) {
    std::array<criba_span, 3> groups{};
    size_t pattern = 9;
    Log log;
    if (search(regex.get(), Text(text), kAll, 0, &pattern, groups.data(), count) == 1) {
      LogMatch(&log, pattern, groups.data(), groups.size());
    }
    return log.text;
  };
  EXPECT_EQ(run(criba_find, "-ab", 1), "1: 1-2 0-0 0-0;");
  EXPECT_EQ(run(criba_find, "-ab", 3), "1: 1-2 1-2 -;");
  EXPECT_EQ(run(criba_find, "-", 3), "");
  EXPECT_EQ(run(criba_full_match, "ab", 2), "1: 0-2 0-1 0-0;");
  EXPECT_EQ(run(criba_full_match, "-ab", 0), "");
  EXPECT_EQ(criba_full_match(regex.get(), Text("-ab"), {1, 3}, 0, nullptr, nullptr, 0), 1);
  EXPECT_EQ(criba_test(regex.get(), Text("-ab"), kAll, 0), 1);
  EXPECT_EQ(criba_test(regex.get(), Text("-ab"), kAll, CRIBA_ANCHORED), 0);
}

TEST(CApiSearch, ASetTellsWhichAndWhere) {
  const Handle regex = Compiled({"bc", "x", "abc", "c"});
  std::array<size_t, 3> patterns{9, 9, 9};
  EXPECT_EQ(criba_which(regex.get(), Text("abc"), kAll, 0, patterns.data(), 2), 3);
  EXPECT_EQ(patterns, (std::array<size_t, 3>{0, 2, 9}));
  Log log;
  EXPECT_EQ(criba_find_each(regex.get(), Text("abc"), kAll, 0, LogMatch, &log), 1);
  EXPECT_EQ(log.text, "0: 1-3;2: 0-3;3: 2-3;");
}

TEST(CApiText, SplitsReplacesAndEscapes) {
  const Handle regex = Compiled({"(?<mark>[,;])"});
  Log log;
  EXPECT_EQ(criba_split(regex.get(), Text("a,;b,c"), kAll, 0, 2, LogSpan, &log), 0);
  EXPECT_EQ(log.text, "0-1;2-2;3-6;");
  criba_text result;
  ASSERT_EQ(criba_replace(regex.get(), Text("a,b;c,"), kAll, 0, Text("<$mark>"), 2, &result), 0);
  EXPECT_STREQ(result.data, "a<,>b<;>c,");
  criba_free_text(result);
  ASSERT_EQ(criba_escape(Text("1.5"), &result), 0);
  EXPECT_EQ(Taken(result), R"(1\.5)");
}

TEST(CApiScan, ReadsBuffersFilesAndDescriptors) {
  const Handle regex = Compiled({"a$"});
  const std::string_view text = "a\nb\nba\r\n";
  const std::unique_ptr<FILE, decltype(&fclose)> file(tmpfile(), fclose);
  fwrite(text.data(), 1, text.size(), file.get());
  rewind(file.get());
  const int descriptor = fileno(file.get());
  const std::string path = "/dev/fd/" + std::to_string(descriptor);
  Log log;
  EXPECT_EQ(criba_scan_buffer(regex.get(), Text(text), nullptr, LogLine, &log, nullptr), 2);
  EXPECT_EQ(criba_scan_file(regex.get(), path.c_str(), nullptr, LogLine, &log, nullptr), 2);
  EXPECT_EQ(criba_scan_descriptor(regex.get(), descriptor, nullptr, LogLine, &log, nullptr), 2);
  const std::string lines = "1@0 a;3@4 ba\r;";
  EXPECT_EQ(log.text, lines + lines + lines);
}

TEST(CApiScan, EachOptionHasItsEffect) {
  const auto scan = [](std::string_view text, criba_scan_options options) {
    options.size = sizeof options;
    Log log;
    const int64_t status =
        criba_scan_buffer(Compiled({"a$"}).get(), Text(text), &options, LogLine, &log, nullptr);
    return status < 0 ? criba_strerror(static_cast<int>(status)) : log.text;
  };
  EXPECT_EQ(scan({"b\na\0a", 5}, {0, CRIBA_NUL_LINES, 0, 0, 0, 0}), "1@0 b\na;2@4 a;");
  EXPECT_EQ(scan("a\r\na", {0, CRIBA_NO_CRLF | CRIBA_NO_LINE_NUMBERS, 0, 0, 0, 0}), "0@3 a;");
  EXPECT_EQ(scan("a\na\na\n", {0, 0, 1, 4, 1, 0}), "2@2 a;");
  EXPECT_EQ(scan("aaaaaaaa\n", {0, 0, 0, 0, 0, 4}), criba_strerror(CRIBA_ERROR_LONG_LINE));
}

TEST(CApiScan, AMissingFileIsAReadError) {
  criba_error error;
  EXPECT_EQ(criba_scan_file(Compiled({"a"}).get(), "", nullptr, LogLine, nullptr, &error),
            CRIBA_ERROR_READ);
  EXPECT_NE(std::string_view(error.message).find("No such file"), std::string_view::npos);
}

TEST(CApiStream, ReportsEndsAcrossPiecesAndOutlivesItsRegex) {
  criba_stream* stream = nullptr;
  ASSERT_EQ(criba_stream_open(Compiled({"ab", "c$"}).get(), &stream), 0);
  Log log;
  EXPECT_EQ(criba_stream_feed(stream, Text("a"), LogEvent, &log), 0);
  EXPECT_EQ(criba_stream_feed(stream, Text("bc"), LogEvent, &log), 0);
  EXPECT_EQ(criba_stream_finish(stream, LogEvent, &log), 0);
  EXPECT_EQ(log.text, "0@2;1@3;");
  EXPECT_EQ(criba_stream_feed(stream, {nullptr, 1}, LogEvent, &log), CRIBA_ERROR_ARGUMENT);
  EXPECT_EQ(criba_stream_finish(stream, LogEvent, &log), CRIBA_ERROR_ARGUMENT);
  criba_stream_free(stream);
}

TEST(CApiStream, KeepsItsPlaceWhenACallbackStopsInALargePiece) {
  criba_stream* stream = nullptr;
  ASSERT_EQ(criba_stream_open(Compiled({"a"}).get(), &stream), 0);
  Log log{.text = "", .calls_left = 1};
  EXPECT_EQ(criba_stream_feed(stream, Text(std::string(150'000, 'a')), LogEvent, &log), 0);
  EXPECT_EQ(criba_stream_feed(stream, Text("a"), LogEvent, &log), 0);
  EXPECT_EQ(log.text, "0@1;0@150001;");
  criba_stream_free(stream);
}

TEST(CApiStream, ACallbackCanFreeItButNotFeedIt) {
  criba_stream* stream = nullptr;
  ASSERT_EQ(criba_stream_open(Compiled({"a"}).get(), &stream), 0);
  const criba_on_event meddle = [](void* given, size_t, uint64_t end) {
    auto* own = static_cast<criba_stream*>(given);
    EXPECT_EQ(end, 1);
    EXPECT_EQ(criba_stream_feed(own, Text("a"), LogEvent, nullptr), CRIBA_ERROR_ARGUMENT);
    criba_stream_free(own);
    return 0;
  };
  EXPECT_EQ(criba_stream_feed(stream, Text("aaa"), meddle, stream), 0);
}

TEST(CApiFailure, BadArgumentsAreRefused) {
  const Handle regex = Compiled({"a"});
  const criba_text text = Text("a");
  criba_error error;
  EXPECT_EQ(criba_compile(&text, 1, 1 << 20, &error), nullptr);
  EXPECT_STREQ(error.message, criba_strerror(CRIBA_ERROR_ARGUMENT));
  EXPECT_EQ(criba_compile(nullptr, 1, 0, nullptr), nullptr);
  EXPECT_EQ(criba_test(nullptr, text, kAll, 0), CRIBA_ERROR_ARGUMENT);
  EXPECT_EQ(criba_test(regex.get(), {nullptr, 1}, kAll, 0), CRIBA_ERROR_ARGUMENT);
  EXPECT_EQ(criba_test(regex.get(), text, kAll, 1 << 20), CRIBA_ERROR_ARGUMENT);
  EXPECT_EQ(criba_find(regex.get(), text, kAll, 0, nullptr, nullptr, 1), CRIBA_ERROR_ARGUMENT);
  EXPECT_EQ(criba_find_all(regex.get(), text, kAll, 0, nullptr, nullptr), CRIBA_ERROR_ARGUMENT);
  EXPECT_EQ(criba_escape(text, nullptr), CRIBA_ERROR_ARGUMENT);
  EXPECT_EQ(criba_scan_file(regex.get(), nullptr, nullptr, LogLine, nullptr, nullptr),
            CRIBA_ERROR_ARGUMENT);
}

TEST(CApiFailure, NothingIsThrownAcross) {
  const criba_on_match fail = [](void*, size_t, const criba_span*, size_t) -> int {
    throw std::runtime_error("from a callback");
  };
  EXPECT_EQ(criba_find_all(Compiled({"a"}).get(), Text("a"), kAll, 0, fail, nullptr),
            CRIBA_ERROR_OTHER);
}

}  // namespace
}  // namespace criba
