// Text as editors and spreadsheets save it.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "engine/automata/context.h"
#include "engine/syntax/char_set.h"

namespace criba::detail::automata {

// Whether text that starts like this is UTF-16, with a byte-order mark or without.
bool IsUtf16(std::string_view start);
// UTF-8 with no byte-order mark and with LF line ends, from that or UTF-16 with any line ends.
// Bytes that are not valid UTF-8 pass through.
std::string Decode(std::string_view bytes);
// Where the first byte is that is a NUL or not valid UTF-8, or npos.
size_t FindNonText(std::string_view text);
// Decode, for a format that is all text.
std::string DecodeText(std::string_view bytes);
// Whether `c` is a space of any script, or a character of no width that editors leave behind.
bool IsBlank(Char c);
// Refuses an unquoted name that holds a blank, since it would look like another name.
void CheckBareName(std::string_view name);
// From 1.
size_t LineAt(std::string_view text, size_t offset);

// Runs `read`, and puts `line` on any error of its that lacks one.
template <class Read>
void AtLine(size_t line, Read read) {
  try {
    read();
  } catch (fa::Error& error) {
    if (error.line == 0) error.line = line;
    throw;
  }
}

// Visits each line, under AtLine, with its number.
void ForEachLine(std::string_view text, const std::function<void(std::string_view, size_t)>& visit);

}  // namespace criba::detail::automata
