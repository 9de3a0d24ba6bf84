#include "engine/automata/formats/cells.h"

#include <algorithm>
#include <optional>

#include "engine/automata/formats/text.h"
#include "engine/syntax/utf8.h"

namespace criba::detail::automata {
namespace {

std::string_view Trimmed(std::string_view text) {
  while (!text.empty() && IsBlank(DecodeAt(text, 0).value)) {
    text.remove_prefix(DecodeAt(text, 0).size);
  }
  while (!text.empty() && IsBlank(DecodeBefore(text, text.size()).value)) {
    text.remove_suffix(DecodeBefore(text, text.size()).size);
  }
  return text;
}

class Splitter {
 public:
  Splitter(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  std::vector<SheetRow> Rows() {
    std::vector<SheetRow> rows;
    while (at_ < text_.size()) {
      const size_t start = at_;
      SheetRow row{line_, {std::string(Trimmed(Cell()))}};
      const bool in_quotes = std::ranges::count(text_.substr(start, at_ - start), '"') % 2 == 1;
      while (at_ < text_.size() && text_[at_++] == delimiter_) {
        row.cells.emplace_back(Trimmed(Cell()));
      }
      ++line_;
      split_rows_ += row.cells.size() > 1 && !in_quotes ? 1 : 0;
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
      if (!row.cells.empty()) rows.push_back(std::move(row));
    }
    return rows;
  }

  // The rows so far that have a delimiter. One between quotes belongs to a cell of another dialect.
  [[nodiscard]] size_t split_rows() const { return split_rows_; }

 private:
  [[nodiscard]] bool EndsCell(size_t at) const {
    return at == text_.size() || text_[at] == delimiter_ || text_[at] == '\n';
  }
  [[nodiscard]] size_t SkipSpaces(size_t at) const {
    return std::min(text_.find_first_not_of(' ', at), text_.size());
  }

  // Nothing if the quote that opens the cell does not also close it; then it is plain text.
  std::optional<std::string> QuotedCell() {
    std::string cell;
    for (size_t at = at_ + 1; at < text_.size(); ++at) {
      if (text_[at] == '"' && (++at == text_.size() || text_[at] != '"')) {
        if (!EndsCell(at = SkipSpaces(at))) break;
        at_ = at;
        line_ += std::ranges::count(cell, '\n');
        return cell;
      }
      cell += text_[at];
    }
    return std::nullopt;
  }

  std::string Cell() {
    at_ = SkipSpaces(at_);
    if (at_ < text_.size() && text_[at_] == '"') {
      if (std::optional<std::string> cell = QuotedCell()) return std::move(*cell);
    }
    const size_t start = at_;
    for (; !EndsCell(at_); ++at_) {
      // A brace with a cell to itself, or after a backslash, is a symbol.
      if (text_[at_] != '{' || EndsCell(at_ + 1) || (at_ > start && text_[at_ - 1] == '\\')) {
        continue;
      }
      const size_t close = text_.find_first_of("{}\t\n", at_ + 1);
      if (close < text_.size() && text_[close] == '}') at_ = close;
    }
    return std::string(text_.substr(start, at_ - start));
  }

  std::string_view text_;
  char delimiter_;
  size_t at_ = 0;
  size_t line_ = 1;
  size_t split_rows_ = 0;
};

}  // namespace

std::vector<SheetRow> ReadSheet(std::string_view text) {
  constexpr size_t kSampleBytes = 1 << 16;
  char best = ',';
  size_t most = 0;
  for (const char delimiter : {'\t', ';', ','}) {
    Splitter trial(text.substr(0, kSampleBytes), delimiter);
    trial.Rows();
    if (trial.split_rows() <= most) continue;
    most = trial.split_rows();
    best = delimiter;
  }
  std::vector<SheetRow> rows = Splitter(text, best).Rows();
  // A table that was copied from Markdown may bring its fences.
  std::erase_if(rows, [](const SheetRow& row) {
    return row.cells.size() == 1 && row.cells[0].starts_with("```");
  });
  return rows;
}

void AppendSheetRow(std::span<const std::string> cells, char delimiter, std::string& text) {
  // Whatever could be taken for a delimiter is quoted, so that only the real one splits rows.
  const std::string_view special = delimiter == '\t' ? "\"" : "\",;{";
  for (const std::string& cell : cells) {
    if (&cell != cells.data()) text += delimiter;
    if (cell.find_first_of(special) == std::string::npos) {
      text += cell;
      continue;
    }
    text += '"';
    for (const char c : cell) text.append(c == '"' ? 2 : 1, c);
    text += '"';
  }
  text += '\n';
}

}  // namespace criba::detail::automata
