// How criba fails: a call that can fail returns a value or an error with a position.
#pragma once

#include <criba/export.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

namespace criba {

// Why a pattern was refused, and where.
struct CRIBA_EXPORT Error {
  size_t pattern = 0;   // Which pattern of a set, from 0.
  size_t offset = 0;    // The byte of that pattern at which the fault starts.
  std::string message;  // The cause, and what to write instead.

  // The message, then `source` (the pattern that failed) with a caret under the fault.
  [[nodiscard]] std::string Show(std::string_view source) const;
};

// A T, or the E that says why there is none. Asking for the one that is absent throws
// std::bad_variant_access.
template <class T, class E = Error>
class [[nodiscard]] Result {
 public:
  Result(T value) : state_(std::in_place_index<0>, std::move(value)) {}
  Result(E error) : state_(std::in_place_index<1>, std::move(error)) {}

  explicit operator bool() const { return state_.index() == 0; }

  T& operator*() & { return std::get<0>(state_); }
  const T& operator*() const& { return std::get<0>(state_); }
  T operator*() && { return std::get<0>(std::move(state_)); }
  T* operator->() { return &std::get<0>(state_); }
  const T* operator->() const { return &std::get<0>(state_); }

  [[nodiscard]] const E& error() const { return std::get<1>(state_); }

 private:
  std::variant<T, E> state_;
};

}  // namespace criba
