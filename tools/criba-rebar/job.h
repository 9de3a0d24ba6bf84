// One benchmark, as the rebar harness describes it: a series of key:length:value and a newline.
#pragma once

#include <criba/options.h>
#include <criba/result.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace criba::rebar {

// A phase ends when it has reached either of these.
struct Budget {
  uint64_t iterations = 0;
  uint64_t nanoseconds = 0;
};

struct Job {
  std::string_view model;
  std::vector<std::string_view> patterns;
  Options options{.unicode = false};
  std::string_view haystack;
  Budget warm_up;
  Budget measured;
};

// The job refers to `input`. The error says what is wrong, and at which byte.
Result<Job, std::string> ParseJob(std::string_view input);

}  // namespace criba::rebar
