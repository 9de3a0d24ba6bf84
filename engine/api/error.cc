#include <criba/result.h>

#include <algorithm>

#include "engine/syntax/unicode.h"
#include "engine/syntax/utf8.h"

namespace criba {
namespace {

// The characters shown on each side of the fault, so that a line of ASCII fits in 100 columns.
constexpr int kShownBefore = 60;
constexpr int kShownAfter = 30;

// Appends `text` in a form that a terminal shows as it is, and returns the columns that it takes.
size_t AppendVisible(std::string_view text, std::string& out) {
  size_t columns = 0;
  for (size_t at = 0; at < text.size();) {
    const auto [c, size] = detail::DecodeAt(text, at);
    if (c == '\t') {
      out += ' ';
      ++columns;
    } else if (c < ' ' || (c >= 0x7F && c < 0xA0) || c >= detail::kStrayByte) {
      const std::string escape = detail::HexEscape(c);
      out += escape;
      columns += escape.size();
    } else {
      out += text.substr(at, size);
      columns += size == 1 ? 1 : detail::ColumnsOf(c);
    }
    at += size;
  }
  return columns;
}

}  // namespace

std::string Error::Show(std::string_view source) const {
  const size_t fault = detail::CharStart(source, std::min(offset, source.size()));
  const auto starts_line = [&](size_t at) { return at == 0 || source[at - 1] == '\n'; };
  const auto ends_line = [&](size_t at) { return at == source.size() || source[at] == '\n'; };
  size_t start = fault;
  for (int i = 0; i < kShownBefore && !starts_line(start); ++i) {
    start = detail::CharStart(source, start - 1);
  }
  size_t end = fault;
  for (int i = 0; i < kShownAfter && !ends_line(end); ++i) {
    end += detail::DecodeAt(source, end).size;
  }

  std::string margin = "    ";
  if (source.find('\n') != std::string_view::npos) {
    const std::string_view before = source.substr(0, fault);
    margin += "line " + std::to_string(std::count(before.begin(), before.end(), '\n') + 1) + ": ";
  }
  if (!starts_line(start)) margin += "...";

  std::string shown = message + '\n' + margin;
  const size_t column = margin.size() + AppendVisible(source.substr(start, fault - start), shown);
  AppendVisible(source.substr(fault, end - fault), shown);
  if (!ends_line(end)) shown += "...";
  return shown + '\n' + std::string(column, ' ') + '^';
}

void BadResultAccess::Throw(std::string_view why) {
  throw BadResultAccess(std::string("criba: ").append(why));
}

}  // namespace criba
