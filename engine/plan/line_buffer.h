// Finding the edges of the lines in a buffer.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <cstring>
#include <string_view>

namespace criba::detail {

struct LineBuffer {
  // The start of the line that holds `at`, where `floor` starts that line or an earlier one.
  [[nodiscard]] size_t StartOf(size_t floor, size_t at) const {
    const void* found = memrchr(text.data() + floor, terminator, at - floor);
    return found == nullptr ? floor : static_cast<const char*>(found) - text.data() + 1;
  }

  // The terminator from `at` on, or the end of the buffer.
  [[nodiscard]] size_t EndOf(size_t at) const {
    const void* found = std::memchr(text.data() + at, terminator, text.size() - at);
    return found == nullptr ? text.size() : static_cast<const char*>(found) - text.data();
  }

  // What a pattern sees of a line.
  [[nodiscard]] std::string_view Visible(Span line, bool names_cr) const {
    const bool hides = crlf && !names_cr && line.end < text.size() && line.end > line.start &&
                       text[line.end - 1] == '\r';
    return {text.data() + line.start, line.size() - (hides ? 1 : 0)};
  }

  std::string_view text;
  char terminator = '\n';
  bool crlf = false;  // Only with a line feed for a terminator.
};

}  // namespace criba::detail
