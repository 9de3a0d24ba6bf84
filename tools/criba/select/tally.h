// What searching one file, or many, came to.
#pragma once

#include <cstdint>
#include <unordered_map>

namespace criba::command {

struct Tally {
  uint64_t files = 0;
  uint64_t files_with_lines = 0;
  uint64_t bytes = 0;  // Of text, after unpacking.
  uint64_t bytes_printed = 0;
  uint64_t lines = 0;                                     // Selected.
  uint64_t matches = 0;                                   // Counted only for --json.
  std::unordered_map<size_t, uint64_t> lines_by_pattern;  // Counted only for --count-rules.

  Tally& operator+=(const Tally& other) {
    files += other.files;
    files_with_lines += other.files_with_lines;
    bytes += other.bytes;
    bytes_printed += other.bytes_printed;
    lines += other.lines;
    matches += other.matches;
    for (const auto& [pattern, count] : other.lines_by_pattern) lines_by_pattern[pattern] += count;
    return *this;
  }
};

}  // namespace criba::command
