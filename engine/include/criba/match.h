// What a search takes and what it gives. Positions are byte offsets from the start of the text.
#pragma once

#include <criba/export.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace criba {

// The bytes [start, end). A group that took no part in a match has the default, unset span.
struct Span {
  static constexpr size_t kUnset = SIZE_MAX;

  size_t start = kUnset;
  size_t end = kUnset;

  [[nodiscard]] bool set() const { return start != kUnset; }
  [[nodiscard]] size_t size() const { return end - start; }
  friend bool operator==(const Span&, const Span&) = default;
};

// A text, and the part of it to search. A match lies inside the window, but ^, $ and \b see all of
// the text. Any string converts to an Input, which refers to it and does not copy it.
struct Input {
  template <std::convertible_to<std::string_view> String>
  Input(const String& string) : text(string), window{0, text.size()} {}

  // The same text with another window. Whatever lies past the end of the text is left out.
  [[nodiscard]] Input Within(size_t start, size_t end = SIZE_MAX) const {
    Input input = *this;
    input.window = {start, end < text.size() ? end : text.size()};
    return input;
  }

  // A match must start where the window does; each further one, where the last one ended.
  [[nodiscard]] Input Anchored() const {
    Input input = *this;
    input.anchored = true;
    return input;
  }

  std::string_view text;
  Span window;
  bool anchored = false;
};

struct CRIBA_EXPORT Match {
  size_t start = 0;
  size_t end = 0;
  size_t pattern = 0;  // Which pattern of a set, from 0.

  [[nodiscard]] size_t size() const { return end - start; }
  // The matched bytes of the text that was searched.
  [[nodiscard]] std::string_view In(std::string_view text) const {
    return text.substr(start, size());
  }
  friend bool operator==(const Match&, const Match&) = default;
};

// A line, and one pattern of a set that matches it.
struct LinePattern {
  Span line;
  size_t pattern = 0;

  friend bool operator==(const LinePattern&, const LinePattern&) = default;
};

// Some match of `pattern` ends `end` bytes into the stream.
struct StreamEvent {
  size_t pattern = 0;
  uint64_t end = 0;

  friend bool operator==(const StreamEvent&, const StreamEvent&) = default;
};

// What the searches of one Regex have cost so far, over all threads.
struct Statistics {
  size_t dfa_states = 0;         // States built.
  size_t dfa_cache_bytes = 0;    // Memory that cached states take now.
  size_t dfa_cache_clears = 0;   // Times that a full cache was emptied.
  size_t bit_nfa_takeovers = 0;  // Times that the DFA thrashed and the bit NFA carried on.
};

}  // namespace criba
