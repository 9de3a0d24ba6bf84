// How criba fails: a call that can fail returns a value or an error with a position.
#pragma once

#include <criba/export.h>

#include <cstddef>
#include <stdexcept>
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

// Thrown on asking a Result for what it does not hold. what() has the error's message, if any.
struct CRIBA_EXPORT BadResultAccess : std::logic_error {
  using std::logic_error::logic_error;

 private:
  template <class T, class E>
  friend class Result;

  // Not inline, so that these headers also serve programs that are built without exceptions.
  [[noreturn]] static void Throw(std::string_view why);
};

// A T, or the E that says why there is none.
template <class T, class E = Error>
class [[nodiscard]] Result {
 public:
  Result(T value) : state_(std::in_place_index<0>, std::move(value)) {}
  Result(E error) : state_(std::in_place_index<1>, std::move(error)) {}

  explicit operator bool() const { return state_.index() == 0; }

  T& operator*() & { return ValueOf(state_); }
  const T& operator*() const& { return ValueOf(state_); }
  T operator*() && { return std::move(ValueOf(state_)); }
  T* operator->() { return &ValueOf(state_); }
  const T* operator->() const { return &ValueOf(state_); }

  [[nodiscard]] const E& error() const {
    if (*this) BadResultAccess::Throw("there is no error");
    return std::get<1>(state_);
  }

 private:
  static auto& ValueOf(auto& state) {
    if (auto* value = std::get_if<0>(&state)) return *value;
    if constexpr (requires(E why) { why.message; }) {
      BadResultAccess::Throw(std::get<1>(state).message);
    }
    BadResultAccess::Throw("there is no value");
  }

  std::variant<T, E> state_;
};

}  // namespace criba
