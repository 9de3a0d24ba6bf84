// Where C meets C++: arguments are checked and converted, and exceptions become statuses.
#pragma once

#include <criba/criba.h>
#include <criba/regex.h>

#include <algorithm>
#include <cstring>
#include <exception>
#include <string_view>

struct criba_regex {
  criba::Regex regex;
};

namespace criba::detail {

struct BadArgument : std::exception {};

inline void Require(bool condition) {
  if (!condition) throw BadArgument();
}

template <class T>
T& Required(T* pointer) {
  Require(pointer != nullptr);
  return *pointer;
}

inline std::string_view ViewOf(criba_text text) {
  Require(text.data != nullptr || text.size == 0);
  return {text.data != nullptr ? text.data : "", text.size};
}

inline Input InputOf(criba_text text, criba_span within, uint32_t flags, uint32_t allowed) {
  Require((flags & ~allowed) == 0);
  Input input = Input(ViewOf(text)).Within(within.start, within.end);
  input.anchored = (flags & CRIBA_ANCHORED) != 0;
  return input;
}

// A struct of options from a caller that may be older or newer than this library. Fields that it
// lacks are zero, and those that this library lacks must be.
template <class T>
T OptionsOf(const T* given) {
  T options{};
  if (given == nullptr) return options;
  constexpr size_t kImplausible = 4096;
  Require(given->size >= sizeof given->size && given->size < kImplausible);
  const size_t shared = std::min(given->size, sizeof options);
  std::memcpy(&options, given, shared);
  const auto* bytes = reinterpret_cast<const char*>(given);
  Require(std::all_of(bytes + shared, bytes + given->size, [](char byte) { return byte == 0; }));
  return options;
}

// Fills `error`, unless it is null, and returns `status`.
int Report(int status, size_t pattern, size_t offset, std::string_view message,
           criba_error* error) noexcept;

// Reports the exception that is being handled.
int ReportException(criba_error* error) noexcept;

// What `body` returns, or the status for what it throws.
template <class Body>
auto Guarded(Body body, criba_error* error = nullptr) noexcept -> decltype(body()) {
  try {
    return body();
  } catch (...) {
    return ReportException(error);
  }
}

}  // namespace criba::detail
