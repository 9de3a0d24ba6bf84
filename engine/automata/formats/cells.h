// Delimited text as spreadsheets save it: tabs, semicolons or commas, with RFC 4180's quotes.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace criba::detail::automata {

struct SheetRow {
  size_t line = 0;
  std::vector<std::string> cells;  // Trimmed. The last one is not empty.
};

// The rows that are not blank, split at whichever delimiter splits the most of them. An unquoted
// set, {q0,q1}, stays in one cell.
std::vector<SheetRow> ReadSheet(std::string_view text);

void AppendSheetRow(std::span<const std::string> cells, char delimiter, std::string& text);

}  // namespace criba::detail::automata
