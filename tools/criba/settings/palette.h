// The terminal escapes around each part of a printed line. All are empty when there is no colour.
#pragma once

#include <string>
#include <string_view>

namespace criba::command {

struct Color {
  std::string on;
  std::string off;
};

struct Palette {
  // grep's colours, as changed by the value of GREP_COLORS.
  static Palette FromGrepColors(std::string_view changes);

  Color selected_match;
  Color context_match;
  Color file_name;
  Color line_number;
  Color byte_offset;
  Color separator;
};

}  // namespace criba::command
