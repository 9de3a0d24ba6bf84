#include "engine/automata/formats/text.h"

#include <algorithm>
#include <array>

#include "engine/automata/quoting.h"
#include "engine/syntax/unicode.h"
#include "engine/syntax/utf8.h"

namespace criba::detail::automata {
namespace {

// The index in each pair of UTF-16's high byte, or -1 for any other encoding. With no mark, it is
// told by the NULs that ASCII has on one side only.
int HighByte(std::string_view start) {
  if (start.starts_with("\xFF\xFE")) return 1;
  if (start.starts_with("\xFE\xFF")) return 0;
  start = start.substr(0, 256);
  std::array<size_t, 2> nuls = {0, 0};
  for (size_t i = 0; i < start.size(); ++i) nuls[i % 2] += start[i] == '\0' ? 1 : 0;
  const int high = nuls[1] > nuls[0] ? 1 : 0;
  return 4 * nuls[high] > start.size() && 8 * nuls[1 - high] < nuls[high] ? high : -1;
}

std::string FromUtf16(std::string_view bytes, int high) {
  const auto unit = [&](size_t at) -> Char {
    return at + 1 < bytes.size() ? ByteAt(bytes, at + high) << 8 | ByteAt(bytes, at + 1 - high) : 0;
  };
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += 2) {
    Char c = unit(at);
    if (c >> 10 == 0xD800 >> 10 && unit(at + 2) >> 10 == 0xDC00 >> 10) {
      c = 0x10000 + ((c & 0x3FF) << 10 | (unit(at += 2) & 0x3FF));
    } else if (c >> 11 == 0xD800 >> 11 || at + 1 == bytes.size()) {
      Refuse("the UTF-16 text is damaged or cut short", LineAt(text, text.size()));
    }
    AppendUtf8(c, text);
  }
  return text;
}

}  // namespace

bool IsUtf16(std::string_view start) { return HighByte(start) >= 0; }

std::string Decode(std::string_view bytes) {
  const int high = HighByte(bytes);
  std::string text = high >= 0 ? FromUtf16(bytes, high) : std::string(bytes);
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.find('\r') == std::string::npos) return text;
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  size_t kept = 0;
  for (const char c : text) {
    while (c == '\n' && kept > 0 && text[kept - 1] == '\r') --kept;
    text[kept++] = c;
  }
  text.resize(kept - (text[kept - 1] == '\r' ? 1 : 0));
  return text;
}

size_t FindNonText(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const Decoded c = DecodeAt(text, at);
    if (c.value == 0 || c.value > kMaxScalar) return at;
    at += c.size;
  }
  return std::string_view::npos;
}

std::string DecodeText(std::string_view bytes) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    Refuse("this is a workbook or an archive, not text; save the sheet as CSV in UTF-8", 1);
  }
  std::string text = Decode(bytes);
  if (const size_t at = FindNonText(text); at != std::string_view::npos) {
    Refuse("this is not text in UTF-8 or UTF-16; save the file as UTF-8", LineAt(text, at));
  }
  return text;
}

bool IsBlank(Char c) {
  if (c > ' ' && c < 0x80) return false;
  return SpaceChars().Contains(c) || c == 0x200B || c == 0x2060 || c == 0xFEFF;
}

void CheckBareName(std::string_view name) {
  for (size_t at = 0; at < name.size(); at += DecodeAt(name, at).size) {
    if (!IsBlank(DecodeAt(name, at).value)) continue;
    Refuse(Quote(name) + " has a character that cannot be seen; delete it, or make it a space");
  }
}

size_t LineAt(std::string_view text, size_t offset) {
  return std::ranges::count(text.substr(0, offset), '\n') + 1;
}

void ForEachLine(std::string_view text,
                 const std::function<void(std::string_view, size_t)>& visit) {
  for (size_t number = 1; !text.empty(); ++number) {
    const size_t end = std::min(text.find('\n'), text.size());
    AtLine(number, [&] { visit(text.substr(0, end), number); });
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

}  // namespace criba::detail::automata
