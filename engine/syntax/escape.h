// Writes a text as a pattern in the default syntax that matches just that text.
#pragma once

#include <string>
#include <string_view>

namespace criba::detail {

std::string Escape(std::string_view text);

}  // namespace criba::detail
