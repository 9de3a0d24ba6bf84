#include "engine/automata/formats/samples.h"

#include <algorithm>
#include <optional>

#include "engine/automata/formats/cells.h"
#include "engine/automata/formats/text.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

std::optional<bool> LabelIn(std::string text) {
  constexpr std::string_view kYes[] = {"+", "1", "yes", "true", "accept", "accepted"};
  constexpr std::string_view kNo[] = {"-", "−", "0", "no", "false", "reject", "rejected"};
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  if (std::ranges::count(kYes, text) > 0) return true;
  if (std::ranges::count(kNo, text) > 0) return false;
  return std::nullopt;
}

// Splits a row that had no delimiter: at blanks, or after a sign.
std::vector<std::string> SplitAtBlanks(std::string_view text) {
  std::vector<std::string> fields;
  for (std::string_view field; !(field = TakeField(text)).empty();)
    fields.push_back(Unquote(field));
  if (fields.size() == 1 && (fields[0].starts_with('+') || fields[0].starts_with('-'))) {
    return {fields[0].substr(0, 1), fields[0].substr(1)};
  }
  return fields;
}

}  // namespace

std::vector<Sample> ReadSamples(std::string_view bytes) {
  std::string text;
  std::vector<SheetRow> rows;
  bool signed_lines = true;  // Whether every line is a sign and a word, whatever that holds.
  ForEachLine(DecodeText(bytes), [&](std::string_view line, size_t number) {
    if (line.starts_with('#')) line = {};
    text.append(line) += '\n';
    if ((line = TrimBlanks(line)).empty()) return;
    signed_lines &= (line[0] == '+' || line[0] == '-') && (line.size() == 1 || line[1] == ' ');
    if (signed_lines) rows.push_back({number, {{line[0]}, Unquote(TrimBlanks(line.substr(1)))}});
  });
  if (!signed_lines) rows = ReadSheet(text);

  // The labels are in the column that has more of them; on a tie, signs win over digits.
  size_t votes[2] = {0, 0};
  for (SheetRow& row : rows) {
    if (row.cells.size() == 1) AtLine(row.line, [&] { row.cells = SplitAtBlanks(row.cells[0]); });
    for (size_t side = 0; side < 2; ++side) {
      const std::string& cell = side == 0 ? row.cells.front() : row.cells.back();
      if (LabelIn(cell)) votes[side] += cell == "0" || cell == "1" ? 2 : 3;
    }
  }
  const bool label_first = signed_lines || votes[0] > votes[1];

  std::vector<Sample> samples;
  for (const SheetRow& row : rows) {
    const std::optional<bool> label = LabelIn(label_first ? row.cells.front() : row.cells.back());
    const auto is_heading = [](const std::string& cell) {
      return cell == "label" || cell == "word";
    };
    if (!label && &row == rows.data() && std::ranges::any_of(row.cells, is_heading)) continue;
    if (!label || row.cells.size() > 2) Refuse("a line is + WORD or - WORD", row.line);
    const std::string word = row.cells.size() == 1 ? "" : row.cells[label_first ? 1 : 0];
    const bool empty = word == "ε" || word == "λ" || word == "eps";
    samples.push_back({ParseWord({}, empty ? "" : word), *label, row.line});
  }
  return samples;
}

}  // namespace criba::detail::automata
