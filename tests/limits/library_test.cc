// The C++ and the C API in a process whose address space is limited, as by `ulimit -v`.
#include <criba/criba.h>
#include <criba/regex.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "tests/c_api/calls.h"

namespace criba {
namespace {

void LimitAddressSpace(size_t bytes) {
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  limit.rlim_cur = std::min<rlim_t>(bytes, limit.rlim_max);
  setrlimit(RLIMIT_AS, &limit);
}

class InTwoGigabytes : public ::testing::Test {
  void SetUp() override { LimitAddressSpace(size_t{2'000'000} << 10); }
};

void ExpectRefused(const std::string& pattern, std::string_view limit) {
  const Result<Regex> regex = Regex::Compile(pattern);
  ASSERT_FALSE(regex);
  EXPECT_NE(regex.error().message.find(limit), std::string::npos) << regex.error().message;

  const criba_text text = Text(pattern);
  criba_regex* handle = nullptr;
  criba_error error;
  ASSERT_EQ(criba_compile_with(&text, 1, nullptr, &handle, &error), CRIBA_ERROR_PATTERN);
  EXPECT_EQ(error.message, regex.error().message);
}

void ExpectFinds(std::string_view pattern, const std::string& text, Span expected) {
  EXPECT_EQ(Regex::Compile(pattern)->Find(text), (Match{expected.start, expected.end}));
  criba_span span{};
  EXPECT_EQ(criba_find(Compiled({pattern}).get(), Text(text), kAll, 0, nullptr, &span, 1), 1);
  EXPECT_EQ((Span{span.start, span.end}), expected);
}

TEST_F(InTwoGigabytes, PatternsPastALimitAreRefusedByItsName) {
  constexpr size_t kDepth = 100'000;
  ExpectRefused(std::string(kDepth, '(') + "a" + std::string(kDepth, ')'), "nesting limit of 250");
  ExpectRefused(std::string(kDepth, '[') + "a" + std::string(kDepth, ']'), "nesting limit of 250");
  ExpectRefused("((a{1000}){1000}){1000}", "compiled size limit of 1048576");
}

TEST_F(InTwoGigabytes, LargeRepeatsWork) {
  const std::string letters(299, 'x');
  ExpectFinds(R"(\w{300})", letters + " é" + letters + "x", {300, 601});
  const std::string filler(2000, '-');
  ExpectFinds(".{0,700}word.{0,900}", filler + "word" + filler, {1300, 2904});
}

// Gives a number to check, or a status.
using Call = std::function<int64_t()>;

// How `call` ends in a child process that has only `spare` more bytes of address space. After an
// error it must work once memory is back.
std::string RunShortOfMemory(const Call& call, int64_t expected, size_t spare) {
  const pid_t child = fork();
  if (child == 0) {
    size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    // What earlier tests have freed could be enough for the call, so that is used up first.
    LimitAddressSpace(pages * getpagesize());
    for (void* volatile block = &pages; block != nullptr;) block = std::malloc(4096);
    LimitAddressSpace(pages * getpagesize() + spare);
    const int64_t result = call();
    // The second is for a thread that could not be started.
    const bool refused = result == CRIBA_ERROR_MEMORY || result == CRIBA_ERROR_OTHER;
    LimitAddressSpace(SIZE_MAX);
    if (refused) _exit(call() == expected ? 1 : 2);
    _exit(result == expected ? 0 : 2);
  }
  int status = 0;
  waitpid(child, &status, 0);
  if (!WIFEXITED(status) || WEXITSTATUS(status) > 1) {
    return "status " + std::to_string(status) + " with " + std::to_string(spare) + " bytes";
  }
  return WEXITSTATUS(status) == 0 ? "right" : "out of memory";
}

void ExpectRightOrOutOfMemory(const Call& call, int64_t expected) {
  std::set<std::string> endings;
  for (size_t spare = 0; spare < size_t{256} << 20; spare = 2 * spare + (256 << 10)) {
    endings.insert(RunShortOfMemory(call, expected, spare));
  }
  EXPECT_EQ(endings, (std::set<std::string>{"out of memory", "right"}));
}

int CountMatch(void* count, size_t /*pattern*/, const criba_span* /*groups*/, size_t /*count*/) {
  ++*static_cast<int64_t*>(count);
  return 0;
}

std::string Lines(size_t count) {
  std::string text;
  text.reserve(16 * count);
  while (count-- > 0) text += "port 22 is open\n";
  return text;
}

TEST(ShortOfMemory, CompilingAndSearchingALargeSet) {
  std::vector<std::string> strings(30'000);
  std::vector<criba_text> patterns(strings.size());
  for (size_t i = 0; i < strings.size(); ++i) {
    patterns[i] = Text(strings[i] = "<" + std::to_string(i * 7919) + ">");
  }
  const auto call = [&] {
    criba_regex* regex = nullptr;
    const int status =
        criba_compile_with(patterns.data(), patterns.size(), nullptr, &regex, nullptr);
    return status < 0 ? status : criba_which(regex, Text("<0> <1> <7919>"), kAll, 0, nullptr, 0);
  };
  ExpectRightOrOutOfMemory(call, 2);
}

TEST(ShortOfMemory, SearchingInParallel) {
  const Handle regex = Compiled({"[0-9]+"});
  const std::string text = Lines(200'000);
  const auto call = [&] {
    int64_t count = 0;
    const int status =
        criba_find_all_in_parallel(regex.get(), Text(text), kAll, 0, 0, CountMatch, &count);
    return status < 0 ? status : count;
  };
  ExpectRightOrOutOfMemory(call, 200'000);
}

TEST(ShortOfMemory, ScanningInParallel) {
  const Handle regex = Compiled({"[0-9]+"});
  const std::string text = Lines(300'000);
  const criba_on_line go_on = [](void*, criba_text, uint64_t, uint64_t) { return 0; };
  const criba_scan_options options{.size = sizeof options};
  const auto call = [&] {
    return criba_scan_buffer(regex.get(), Text(text), &options, go_on, nullptr, nullptr);
  };
  ExpectRightOrOutOfMemory(call, 300'000);
}

}  // namespace
}  // namespace criba
