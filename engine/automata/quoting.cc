#include "engine/automata/quoting.h"

#include <algorithm>
#include <charconv>

#include "engine/automata/alphabet.h"
#include "engine/automata/context.h"
#include "engine/syntax/unicode.h"
#include "engine/syntax/utf8.h"

namespace criba::detail::automata {
namespace {

constexpr std::string_view kBlanks = " \t";

bool IsVisible(Char c) {
  if (c < 0x80) return c > ' ' && c < 0x7F;
  static const CharSet kVisible = *FindProperty("L") | *FindProperty("M") | *FindProperty("N") |
                                  *FindProperty("P") | *FindProperty("S");
  return kVisible.Contains(c);
}

bool IsOneOf(Char c, std::string_view ascii) {
  return c < 0x80 && ascii.find(static_cast<char>(c)) != std::string_view::npos;
}

void AppendHex(Char c, std::string& out) {
  char digits[8];
  out.append("\\x{").append(digits, std::to_chars(digits, digits + 8, c, 16).ptr) += '}';
}

// Reads the escape whose backslash is just before `at`, and moves past it.
void AppendUnescaped(std::string_view text, size_t& at, std::string& out) {
  const char c = text[at++];
  if (c == 'n' || c == 't' || c == 'r') {
    out += c == 'n' ? '\n' : c == 't' ? '\t' : '\r';
  } else if (c == '"' || c == '\\') {
    out += c;
  } else {
    const size_t end = text.find('}', at);
    Char code = kMaxScalar + 1;
    if (c != 'x' || end == std::string_view::npos || text[at] != '{' ||
        std::from_chars(&text[at + 1], &text[end], code, 16).ptr != &text[end] ||
        !Scalars().Contains(code)) {
      Refuse("bad escape in " + std::string(text) + R"(; there are \" \\ \n \r \t and \x{HEX})");
    }
    AppendUtf8(code, out);
    at = end + 1;
  }
}

}  // namespace

void AppendChar(Char c, std::string_view special, std::string& out) {
  if (c == '\n' || c == '\t' || c == '\r') {
    out += c == '\n' ? "\\n" : c == '\t' ? "\\t" : "\\r";
  } else if (IsVisible(c)) {
    if (IsOneOf(c, special)) out += '\\';
    AppendUtf8(c, out);
  } else {
    AppendHex(c, out);
  }
}

std::string Quote(std::string_view text) {
  std::string quoted = "\"";
  for (size_t at = 0; at < text.size(); at += DecodeAt(text, at).size) {
    if (text[at] == ' ') {
      quoted += ' ';
    } else {
      AppendChar(DecodeAt(text, at).value, R"(\")", quoted);
    }
  }
  return quoted + '"';
}

bool IsPlain(std::string_view text, std::string_view special) {
  for (size_t at = 0; at < text.size(); at += DecodeAt(text, at).size) {
    const Char c = DecodeAt(text, at).value;
    if (!IsVisible(c) || IsOneOf(c, special)) return false;
  }
  return !text.empty();
}

size_t QuotedSize(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  for (size_t at = 1; at < text.size(); at += text[at] == '\\' ? 2 : 1) {
    if (text[at] == '"') return at + 1;
  }
  return 0;
}

std::string Unquote(std::string_view field) {
  if (field.size() < 2 || !field.starts_with('"')) return std::string(field);
  if (QuotedSize(field) != field.size()) {
    Refuse("the quotes of " + std::string(field) + " do not close at its end");
  }
  std::string text;
  for (size_t at = 1; at + 1 < field.size();) {
    if (const char c = field[at++]; c == '\\') {
      AppendUnescaped(field, at, text);
    } else {
      text += c;
    }
  }
  return text;
}

std::string_view TakeField(std::string_view& line) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  while (!line.empty() && is_blank(line[0])) line.remove_prefix(1);
  size_t size = QuotedSize(line);
  if (size < line.size() && !is_blank(line[size])) size = 0;
  while (size < line.size() && !is_blank(line[size])) ++size;
  const std::string_view field = line.substr(0, size);
  line.remove_prefix(size);
  return field;
}

std::string_view TrimBlanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

}  // namespace criba::detail::automata
