// Short ways to call the C API from a test, and callbacks that write down what they are given.
#pragma once

#include <criba/criba.h>

#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace criba {

using Handle = std::unique_ptr<criba_regex, decltype(&criba_free)>;

inline constexpr criba_span kAll{0, SIZE_MAX};

inline criba_text Text(std::string_view text) { return {text.data(), text.size()}; }

inline Handle Compiled(std::initializer_list<std::string_view> patterns, uint32_t flags = 0) {
  std::vector<criba_text> texts;
  for (const std::string_view pattern : patterns) texts.push_back(Text(pattern));
  return {criba_compile(texts.data(), texts.size(), flags, nullptr), criba_free};
}

// Frees `text`, and gives a copy of it.
inline std::string Taken(criba_text text) {
  std::string copy(text.data, text.size);
  criba_free_text(text);
  return copy;
}

inline std::string Spelled(criba_span span) {
  return span.start == SIZE_MAX ? "-" : std::to_string(span.start) + "-" + std::to_string(span.end);
}

// The context of the callbacks below.
struct Log {
  std::string text;
  int calls_left = -1;  // When this reaches 0, the callback asks to stop.

  static int Add(void* context, const std::string& entry) {
    Log& log = *static_cast<Log*>(context);
    log.text += entry + ";";
    return --log.calls_left == 0 ? 1 : 0;
  }
};

inline int LogMatch(void* log, size_t pattern, const criba_span* groups, size_t count) {
  std::string entry = std::to_string(pattern) + ":";
  for (size_t i = 0; i < count; ++i) entry += " " + Spelled(groups[i]);
  return Log::Add(log, entry);
}

inline int LogSpan(void* log, criba_span span) { return Log::Add(log, Spelled(span)); }

inline int LogEvent(void* log, size_t pattern, uint64_t end) {
  return Log::Add(log, std::to_string(pattern) + "@" + std::to_string(end));
}

inline int LogLine(void* log, criba_text line, uint64_t number, uint64_t offset) {
  return Log::Add(log, std::to_string(number) + "@" + std::to_string(offset) + " " +
                           std::string(line.data, line.size));
}

}  // namespace criba
