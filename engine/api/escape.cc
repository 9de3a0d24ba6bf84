#include <criba/regex.h>

#include "engine/syntax/unicode.h"
#include "engine/syntax/utf8.h"

namespace criba {
namespace {

// All that is special in some place: in a class, under (?x), or in Syntax::kBoolean.
constexpr std::string_view kSpecial = R"(\.+*?()|[]{}^$#&-~ )";

}  // namespace

std::string Escape(std::string_view text) {
  std::string pattern;
  pattern.reserve(text.size());
  for (size_t at = 0; at < text.size();) {
    const auto [c, size] = detail::DecodeAt(text, at);
    if (c >= detail::kStrayByte) {
      pattern.append("(?-u:").append(detail::HexEscape(c)).append(")");
    } else if (c < ' ' || c == 0x7F || (size > 1 && detail::SpaceChars().Contains(c))) {
      pattern += detail::HexEscape(c);
    } else {
      if (kSpecial.find(text[at]) != std::string_view::npos) pattern += '\\';
      pattern += text.substr(at, size);
    }
    at += size;
  }
  return pattern;
}

}  // namespace criba
