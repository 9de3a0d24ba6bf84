// Searching input of any size on many threads: a buffer, a file, a pipe or a reader of your own.
// <criba/chunks.h> has the sources and the options, and says how the input is read.
#pragma once

#include <criba/chunks.h>
#include <criba/export.h>
#include <criba/lines.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

namespace criba {

struct Line {
  std::string_view text;  // Without the terminator, but with the CR of a CRLF.
  uint64_t number = 0;    // From 1; 0 without `number_lines`.
  uint64_t offset = 0;    // Of its first byte in the input.
};

// Calls `on_line` for each line that matches, in order, until it returns false. The calls may come
// from any thread, one at a time. Gives the number of calls. An exception from `on_line` or from a
// Reader, and std::bad_alloc, end the scan and pass to the caller.
CRIBA_EXPORT Result<uint64_t, ScanError> ScanLines(const LineMatcher& matcher, const Source& source,
                                                   const std::function<bool(const Line&)>& on_line,
                                                   const ScanOptions& options = {});

// What `regex.FindAll(input)` finds, with the text shared out among at most `threads` threads (0 is
// all cores). The text need not have lines, and a match may be of any length.
CRIBA_EXPORT std::vector<Match> FindAllInParallel(const Regex& regex, const Input& input,
                                                  size_t threads = 0);

}  // namespace criba
