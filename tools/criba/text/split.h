// Splitting text into the pieces that a character ends, as a newline ends lines.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

namespace criba::command {

// The last piece needs no terminator, and there is no empty piece after a final one.
inline std::vector<std::string_view> Split(std::string_view text, char terminator) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    pieces.push_back(text.substr(0, text.find(terminator)));
    text.remove_prefix(std::min(pieces.back().size() + 1, text.size()));
  }
  return pieces;
}

}  // namespace criba::command
