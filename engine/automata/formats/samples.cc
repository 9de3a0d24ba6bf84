#include "engine/automata/formats/samples.h"

#include <algorithm>
#include <optional>

#include "engine/automata/formats/cells.h"
#include "engine/automata/formats/text.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

constexpr std::string_view kForm = "a line is + WORD or - WORD, or a word and 1 or 0";

std::string Lowered(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

std::optional<bool> LabelIn(const std::string& cell) {
  const std::string text = Lowered(cell);
  constexpr std::string_view kYes[] = {"+", "1", "yes", "true", "accept", "accepted"};
  constexpr std::string_view kNo[] = {"-", "−", "0", "no", "false", "reject", "rejected"};
  if (std::ranges::count(kYes, text) > 0) return true;
  if (std::ranges::count(kNo, text) > 0) return false;
  return std::nullopt;
}

// Splits a row that had no delimiter: at blanks, or after a sign.
std::vector<std::string> SplitAtBlanks(std::string_view text) {
  std::vector<std::string> fields;
  for (std::string_view field; !(field = TakeField(text)).empty();) {
    fields.push_back(Unquote(field));
  }
  if (fields.size() == 1 && (fields[0].starts_with('+') || fields[0].starts_with('-'))) {
    return {fields[0].substr(0, 1), fields[0].substr(1)};
  }
  return fields;
}

bool HeadsWords(const std::string& cell) {
  constexpr std::string_view kHeadings[] = {"word", "words", "string", "strings", "input"};
  return std::ranges::count(kHeadings, Lowered(cell)) > 0;
}

// Whether a row names the columns, as `word,label` and `String,Accepted` do.
bool IsHeader(const SheetRow& row) {
  const auto is_heading = [](const std::string& cell) {
    return HeadsWords(cell) || Lowered(cell) == "label";
  };
  const auto is_no_heading = [](const std::string& cell) {
    return LabelIn(cell) && !Lowered(cell).starts_with("accept");
  };
  return row.cells.size() > 1 && std::ranges::any_of(row.cells, is_heading) &&
         std::ranges::none_of(row.cells, is_no_heading);
}

// Drops a header and the title above it, and returns whether it puts the labels first.
std::optional<bool> TakeHeader(std::vector<SheetRow>& rows) {
  const auto first = std::ranges::find_if(rows, [](const SheetRow& row) {
    return IsHeader(row) || LabelIn(row.cells.front()) || LabelIn(row.cells.back());
  });
  if (first == rows.end() || !IsHeader(*first)) return std::nullopt;
  const bool label_first = HeadsWords(first->cells.back()) || Lowered(first->cells[0]) == "label";
  rows.erase(rows.begin(), first + 1);
  return label_first;
}

// Whether the first column has more labels than the last; on a tie, signs win over digits.
bool LabelsComeFirst(std::span<const SheetRow> rows) {
  const auto vote = [](const std::string& cell) {
    return !LabelIn(cell) ? 0 : cell == "0" || cell == "1" ? 2 : 3;
  };
  ptrdiff_t lead = 0;
  for (const SheetRow& row : rows) lead += vote(row.cells.front()) - vote(row.cells.back());
  return lead > 0;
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

  const bool delimited = std::ranges::any_of(rows, [](auto& row) { return row.cells.size() > 1; });
  for (SheetRow& row : rows) {
    if (row.cells.size() == 1) AtLine(row.line, [&] { row.cells = SplitAtBlanks(row.cells[0]); });
  }
  const std::optional<bool> by_header = TakeHeader(rows);
  if (rows.empty()) Refuse("there are no samples; " + std::string(kForm), 1);
  const bool label_first = by_header.value_or(signed_lines || LabelsComeFirst(rows));

  std::vector<Sample> samples;
  for (const SheetRow& row : rows) {
    const std::string& cell = label_first ? row.cells.front() : row.cells.back();
    const std::optional<bool> label = LabelIn(cell);
    if (row.cells.size() > 2) {
      Refuse("there are more than two fields; " + std::string(kForm), row.line);
    }
    if (delimited && !label_first && row.cells.size() == 1) {
      Refuse("the word " + Quote(cell) + " has no label; " + std::string(kForm), row.line);
    }
    if (!label) Refuse(Quote(cell) + " is not a label; " + std::string(kForm), row.line);
    const std::string word = row.cells.size() == 1 ? "" : row.cells[label_first ? 1 : 0];
    const bool empty = word == "ε" || word == "λ" || word == "eps";
    samples.push_back({ParseWord({}, empty ? "" : word), *label, row.line});
  }
  return samples;
}

}  // namespace criba::detail::automata
