// Telling valid UTF-8 from other bytes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace criba::command {

bool IsAscii(std::string_view text);

// It looks at no more than `most` of the characters that are not ASCII.
bool IsValidUtf8(std::string_view text, size_t most = SIZE_MAX);

}  // namespace criba::command
