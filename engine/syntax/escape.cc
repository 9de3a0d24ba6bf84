#include "engine/syntax/escape.h"

#include "engine/syntax/unicode.h"
#include "engine/syntax/utf8.h"

namespace criba::detail {
namespace {

// All that is special in some place: in a class, under (?x), or in Syntax::kBoolean.
constexpr std::string_view kSpecial = R"(\.+*?()|[]{}^$#&-~ )";

}  // namespace

std::string Escape(std::string_view text) {
  std::string pattern;
  pattern.reserve(text.size());
  for (size_t at = 0; at < text.size();) {
    const auto [c, size] = DecodeAt(text, at);
    if (c >= kStrayByte) {
      pattern.append("(?-u:").append(HexEscape(c)).append(")");
    } else if (c < ' ' || c == 0x7F || (size > 1 && SpaceChars().Contains(c))) {
      pattern += HexEscape(c);
    } else {
      if (kSpecial.find(text[at]) != std::string_view::npos) pattern += '\\';
      pattern += text.substr(at, size);
    }
    at += size;
  }
  return pattern;
}

}  // namespace criba::detail
