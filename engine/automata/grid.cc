#include "engine/automata/grid.h"

#include <algorithm>

#include "engine/syntax/unicode.h"
#include "engine/syntax/utf8.h"

namespace criba::detail::automata {
namespace {

size_t Columns(std::string_view text) {
  size_t columns = 0;
  for (size_t at = 0; at < text.size(); at += DecodeAt(text, at).size) {
    columns += ByteAt(text, at) < 0x80 ? 1 : ColumnsOf(DecodeAt(text, at).value);
  }
  return columns;
}

}  // namespace

std::string SpellGrid(const Grid& grid) {
  std::vector<size_t> widths;
  for (const auto& row : grid) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], Columns(row[i]));
  }
  std::string text;
  for (const auto& row : grid) {
    for (size_t i = 0; i < row.size(); ++i) {
      text.append(row[i]).append(widths[i] + 2 - Columns(row[i]), ' ');
    }
    while (text.ends_with(' ')) text.pop_back();
    text += '\n';
  }
  return text;
}

}  // namespace criba::detail::automata
