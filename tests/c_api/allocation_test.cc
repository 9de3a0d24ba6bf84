// Makes each allocation of a call fail in turn. The call must then give the right answer or
// CRIBA_ERROR_MEMORY, and the same regex must give the right answer once memory is back.
#include <criba/criba.h>
#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <functional>
#include <new>

#include "tests/c_api/calls.h"

namespace {

thread_local int64_t allocations_left = -1;  // Negative: without end.
thread_local bool refused = false;

}  // namespace

void* operator new(size_t size) {
  if (allocations_left > 0) {
    --allocations_left;
  } else if (allocations_left == 0) {
    refused = true;
    throw std::bad_alloc();
  }
  if (void* memory = std::malloc(size + 1)) return memory;
  throw std::bad_alloc();
}
void* operator new[](size_t size) { return operator new(size); }
void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept try {
  return operator new(size);
} catch (const std::bad_alloc&) {
  return nullptr;
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { std::free(memory); }
void operator delete[](void* memory) noexcept { std::free(memory); }
void operator delete[](void* memory, size_t /*size*/) noexcept { std::free(memory); }

namespace criba {
namespace {

// A call on a regex that gives a number to check, or a status.
using Call = std::function<int64_t(const criba_regex*)>;

int64_t WithAllocations(int64_t count, const Call& call, const criba_regex* regex) {
  refused = false;
  allocations_left = count;
  const int64_t result = call(regex);
  allocations_left = -1;
  return result;
}

const criba_text kText = Text("mail bob@example.org or café 12 times\nthen 3 more\n");
const std::array kPatterns{Text(R"((?<user>\w+)@(\w+)\.org\b)"), Text("(?i)CAFÉ"), Text("[0-9]+")};

Handle Fresh() {
  return {criba_compile(kPatterns.data(), kPatterns.size(), 0, nullptr), criba_free};
}

void ExpectSurvivesEachFailure(const Call& call, int64_t expected) {
  int64_t allowed = 0;
  do {
    const Handle regex = Fresh();
    const int64_t result = WithAllocations(allowed, call, regex.get());
    ASSERT_TRUE(result == expected || (refused && result == CRIBA_ERROR_MEMORY))
        << result << " after " << allowed << " allocations";
    ASSERT_EQ(call(regex.get()), expected) << "after a failure at allocation " << allowed;
    ++allowed;
  } while (refused);
  EXPECT_GT(allowed, 1) << "Nothing was allocated, so nothing was tested.";
}

int AddGroups(void* sum, size_t /*pattern*/, const criba_span* /*groups*/, size_t count) {
  *static_cast<size_t*>(sum) += count;
  return 0;
}

int64_t CountGroups(const criba_regex* regex) {
  size_t sum = 0;
  const int status = criba_find_all(regex, kText, kAll, CRIBA_GROUPS, AddGroups, &sum);
  return status < 0 ? status : static_cast<int64_t>(sum);
}

int64_t FindEndOfUser(const criba_regex* regex) {
  std::array<criba_span, 2> groups{};
  const int status = criba_find(regex, kText, kAll, 0, nullptr, groups.data(), groups.size());
  return status < 0 ? status : static_cast<int64_t>(groups[1].end);
}

int64_t CountPatterns(const criba_regex* regex) {
  return criba_which(regex, kText, kAll, 0, nullptr, 0);
}

TEST(OutOfMemory, WhileCompiling) {
  ExpectSurvivesEachFailure(
      [](const criba_regex*) -> int64_t {
        criba_regex* regex = nullptr;
        const int status = criba_compile_with(kPatterns.data(), 3, nullptr, &regex, nullptr);
        const size_t count = criba_pattern_count(regex);
        criba_free(regex);
        return status < 0 ? status : static_cast<int64_t>(count);
      },
      3);
}

TEST(OutOfMemory, WhileFindingAll) { ExpectSurvivesEachFailure(CountGroups, 6); }
TEST(OutOfMemory, WhileFindingGroups) { ExpectSurvivesEachFailure(FindEndOfUser, 8); }
TEST(OutOfMemory, WhileFindingWhich) { ExpectSurvivesEachFailure(CountPatterns, 3); }

TEST(OutOfMemory, WhileReplacing) {
  ExpectSurvivesEachFailure(
      [](const criba_regex* regex) -> int64_t {
        criba_text result;
        const int status = criba_replace(regex, kText, kAll, 0, Text("$user"), 1, &result);
        criba_free_text(result);
        return status < 0 ? status : static_cast<int64_t>(kText.size - result.size);
      },
      12);
}

TEST(OutOfMemory, WhileScanning) {
  ExpectSurvivesEachFailure(
      [](const criba_regex* regex) {
        const criba_on_line go_on = [](void*, criba_text, uint64_t, uint64_t) { return 0; };
        return criba_scan_buffer(regex, kText, nullptr, go_on, nullptr, nullptr);
      },
      2);
}

TEST(OutOfMemory, WhileStreaming) {
  ExpectSurvivesEachFailure(
      [](const criba_regex* regex) {
        const criba_on_event count = [](void* events, size_t, uint64_t) {
          ++*static_cast<int*>(events);
          return 0;
        };
        int events = 0;
        criba_stream* stream = nullptr;
        int status = criba_stream_open(regex, &stream);
        if (status == 0) status = criba_stream_feed(stream, kText, count, &events);
        criba_stream_free(stream);
        return status < 0 ? status : events;
      },
      5);
}

TEST(WarmSearch, AllocatesNothing) {
  for (const Call call : {CountGroups, FindEndOfUser, CountPatterns}) {
    const Handle regex = Fresh();
    const int64_t expected = call(regex.get());
    // Sieves and bit streams are set up once the texts add up to enough to pay for them.
    for (int i = 0; i < 100; ++i) call(regex.get());
    EXPECT_EQ(WithAllocations(0, call, regex.get()), expected);
    EXPECT_FALSE(refused);
  }
}

}  // namespace
}  // namespace criba
