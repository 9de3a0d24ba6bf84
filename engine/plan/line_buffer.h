// Finding the edges of the lines in a buffer.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <string_view>

#include "kernels/kernels.h"

namespace criba::detail {

struct LineBuffer {
  // The start of the line that holds `at`, where `floor` starts that line or an earlier one.
  [[nodiscard]] size_t StartOf(size_t floor, size_t at) const {
    return kernels::Active().find_byte_back(text, floor, at, terminator);
  }

  // The terminator from `at` on, or the end of the buffer.
  [[nodiscard]] size_t EndOf(size_t at) const {
    return kernels::Active().find_byte(text, at, terminator);
  }

  // What a pattern sees of a line.
  [[nodiscard]] std::string_view Visible(Span line, bool names_cr) const {
    const bool hides = crlf && !names_cr && line.end < text.size() && line.end > line.start &&
                       text[line.end - 1] == '\r';
    return {text.data() + line.start, line.size() - (hides ? 1 : 0)};
  }

  // Whether what a pattern sees of a line stops at `at`.
  [[nodiscard]] bool EndsVisible(size_t at, bool names_cr) const {
    if (at == text.size() || text[at] == terminator) return true;
    return crlf && !names_cr && text[at] == '\r' && at + 1 < text.size() && text[at + 1] == '\n';
  }

  std::string_view text;
  char terminator = '\n';
  bool crlf = false;  // Only with a line feed for a terminator.
};

}  // namespace criba::detail
