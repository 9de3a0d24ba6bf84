#include "job.h"

#include <algorithm>
#include <charconv>

namespace criba::rebar {
namespace {

bool ParseNumber(std::string_view text, uint64_t& number) {
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc() && stop == end;
}

bool ParseBool(std::string_view text, bool& value) {
  value = text == "true";
  return value || text == "false";
}

// False if the key is unknown or the value does not suit it.
bool Set(Job& job, std::string_view key, std::string_view value) {
  if (key == "case-insensitive") return ParseBool(value, job.options.ignore_case);
  if (key == "unicode") return ParseBool(value, job.options.unicode);
  if (key == "max-iters") return ParseNumber(value, job.measured.iterations);
  if (key == "max-time") return ParseNumber(value, job.measured.nanoseconds);
  if (key == "max-warmup-iters") return ParseNumber(value, job.warm_up.iterations);
  if (key == "max-warmup-time") return ParseNumber(value, job.warm_up.nanoseconds);
  if (key == "model") {
    job.model = value;
  } else if (key == "pattern") {
    job.patterns.push_back(value);
  } else if (key == "haystack") {
    job.haystack = value;
  } else {
    return key == "name";
  }
  return true;
}

// Removes from `rest` the text up to the next colon, and the colon. Without one, it empties `rest`.
std::string_view TakeField(std::string_view& rest) {
  const std::string_view field = rest.substr(0, rest.find(':'));
  rest.remove_prefix(std::min(field.size() + 1, rest.size()));
  return field;
}

}  // namespace

Result<Job, std::string> ParseJob(std::string_view input) {
  Job job;
  for (std::string_view rest = input; !rest.empty();) {
    const size_t offset = input.size() - rest.size();
    const auto here = [offset] { return "the item at byte " + std::to_string(offset); };
    const std::string_view key = TakeField(rest);
    uint64_t length = 0;
    if (!ParseNumber(TakeField(rest), length) || length >= rest.size() || rest[length] != '\n') {
      return here() + " is not key:length:value and a newline";
    }
    if (!Set(job, key, rest.substr(0, length))) {
      return here() + " has an unknown key or a bad value: " + std::string(key);
    }
    rest.remove_prefix(length + 1);
  }
  return job;
}

}  // namespace criba::rebar
