// Finding the line around a position, where a line's terminator counts as a position in it.
#pragma once

#include <algorithm>
#include <cstring>
#include <string_view>

namespace criba::command {

inline size_t LineStart(std::string_view text, size_t at, char terminator) {
  // string_view::rfind goes a byte at a time.
  const void* const before = memrchr(text.data(), terminator, at);
  return before == nullptr ? 0 : static_cast<const char*>(before) - text.data() + 1;
}

// The position of the terminator, or the end of the text.
inline size_t LineEnd(std::string_view text, size_t at, char terminator) {
  return std::min(text.find(terminator, at), text.size());
}

inline bool HoldsNul(std::string_view text) { return text.find('\0') != std::string_view::npos; }

}  // namespace criba::command
