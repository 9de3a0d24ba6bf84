#include "text/utf8.h"

#include <array>
#include <cstring>

namespace criba::command {
namespace {

size_t SkipAscii(std::string_view text, size_t at) {
  std::array<uint64_t, 4> words{};
  for (; text.size() - at >= sizeof words; at += sizeof words) {
    std::memcpy(words.data(), text.data() + at, sizeof words);
    if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080) != 0) break;
  }
  while (at < text.size() && static_cast<uint8_t>(text[at]) < 0x80) ++at;
  return at;
}

// The size of the character of several bytes that starts `text`, or 0 if there is none.
size_t CharacterSize(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  const size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < size) return 0;
  uint32_t code = lead & (0x7f >> size);
  for (size_t i = 1; i < size; ++i) {
    if ((text[i] & 0xc0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3f);
  }
  const uint32_t least = size == 4 ? 0x10000 : size == 3 ? 0x800 : 0x80;
  return code < least || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? 0 : size;
}

}  // namespace

bool IsAscii(std::string_view text) { return SkipAscii(text, 0) == text.size(); }

bool IsValidUtf8(std::string_view text, size_t most) {
  for (size_t at = SkipAscii(text, 0); at < text.size() && most > 0; --most) {
    const size_t size = CharacterSize(text.substr(at));
    if (size == 0) return false;
    at = SkipAscii(text, at + size);
  }
  return true;
}

}  // namespace criba::command
