#include "engine/automata/formats/table.h"

#include <algorithm>
#include <map>

#include "engine/automata/formats/cells.h"
#include "engine/automata/formats/draft.h"
#include "engine/automata/formats/text.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

constexpr std::string_view kStartMarks[] = {"-->", "->", "→", "⟶", "⇒", "=>", ">"};
constexpr std::string_view kAcceptMarks[] = {"*", "∗"};
constexpr std::string_view kCorners[] = {"", "δ", "Δ", "state", "State"};
constexpr std::string_view kEmptySets[] = {"", "∅", "Ø", "ø", "⌀", "Φ", "φ", "-", "–", "—", "−"};

bool IsEmptySet(std::string_view text) {
  return std::ranges::find(kEmptySets, text) != std::end(kEmptySets);
}

// The first cell of a state's row.
struct RowHead {
  explicit RowHead(std::string_view text) {
    const auto take = [&](std::span<const std::string_view> marks) {
      return std::ranges::any_of(marks, [&](std::string_view mark) {
        if (!text.starts_with(mark)) return false;
        text = TrimBlanks(text.substr(mark.size()));
        return true;
      });
    };
    // A spreadsheet needs an apostrophe before ->, and some export it.
    if (text.starts_with("'-")) text.remove_prefix(1);
    accepts = take(kAcceptMarks);
    starts = take(kStartMarks);
    accepts = take(kAcceptMarks) || accepts;
    name = text;
  }

  bool starts = false;
  bool accepts = false;
  std::string name;  // As it is spelled.
};

class Reader {
 public:
  explicit Reader(std::vector<SheetRow> rows) : rows_(std::move(rows)) {}

  Machine Read(Context& context) && {
    FindHeader();
    AtLine(header_.line, [&] { ReadHeader(); });
    for (const SheetRow& row : rows_) AtLine(row.line, [&] { Declare(row); });
    if (title_line_ != 0 && !HasCorner(header_)) CheckHeaderIsNoRow();
    for (State state = 0; state < rows_.size(); ++state) {
      AtLine(rows_[state].line, [&] { ReadArcs(state); });
    }
    return std::move(draft_).Finish(Draft::Order::kAsNamed, context);
  }

 private:
  // The header is the first row above the start that is as wide as the states' rows. What is above
  // it is a title, and empty columns to the left of all are a margin.
  void FindHeader() {
    const auto first_cell = [](const SheetRow& row) {
      return std::ranges::find_if(row.cells, [](const auto& cell) { return !cell.empty(); });
    };
    const auto start = std::ranges::find_if(rows_, [&](const SheetRow& row) {
      return &row != rows_.data() && RowHead(*first_cell(row)).starts;
    });
    if (start == rows_.end()) {
      Refuse("no row below a header is marked as the start, by -> or → in its first cell",
             rows_.empty() ? 1 : rows_[0].line);
    }
    const auto width = [](const SheetRow& row) { return row.cells.size(); };
    const size_t widest = width(*std::ranges::max_element(rows_.begin(), start + 1, {}, width));
    auto header = std::ranges::find(rows_.begin(), start, widest, width);
    if (header == start) header = std::ranges::max_element(rows_.begin(), start, {}, width);

    // Marks may have a column of their own, left of the names.
    const bool marks_apart = RowHead(*first_cell(*start)).name.empty();
    name_column_ = first_cell(*start) - start->cells.begin();
    while (marks_apart && name_column_ + 1 < start->cells.size() &&
           RowHead(start->cells[name_column_]).name.empty()) {
      ++name_column_;
    }
    while (header + 1 < start && IsTitleOf(*header, header[1])) ++header;
    header_ = *header;
    title_line_ = header == rows_.begin() ? 0 : header[-1].line;
    rows_.erase(rows_.begin(), header + 1);
  }

  [[nodiscard]] bool HasCorner(const SheetRow& row) const {
    return row.cells.size() > name_column_ + 1 &&
           std::ranges::count(kCorners, row.cells[name_column_]) > 0;
  }

  // Whether a row as wide as the table is a title all the same: its cells are longer than symbols
  // tend to be, and the next row starts as no state's does.
  [[nodiscard]] bool IsTitleOf(const SheetRow& row, const SheetRow& next) const {
    return !HasCorner(row) && HasCorner(next) && ParseWord({}, row.cells.back()).size() > 1;
  }

  void ReadHeader() {
    if (header_.cells.size() == 1 && header_.cells[0] != "δ") {
      Refuse("the header has no symbols; put commas, semicolons or tabs between cells");
    }
    for (size_t column = name_column_ + 1; column < header_.cells.size(); ++column) {
      const std::string& cell = header_.cells[column];
      if (!cell.empty() && std::ranges::count(header_.cells.begin() + name_column_ + 1,
                                              header_.cells.begin() + column, cell) > 0) {
        Refuse("the header has the symbol " + cell + " twice");
      }
      const bool epsilon = cell == "ϵ" || cell == "Λ" || cell == "epsilon";
      if (!cell.empty()) {
        labels_[column] = draft_.AddLabel(epsilon ? Label{} : ParseLabel(cell, true));
      }
    }
  }

  // A state's row with a cell too many would pass for the header, and the header for a title.
  void CheckHeaderIsNoRow() const {
    for (const auto& [column, label] : labels_) {
      const std::string& cell = header_.cells[column];
      // Digits often serve both as symbols and as states.
      const bool is_digit = cell.size() == 1 && cell[0] >= '0' && cell[0] <= '9';
      if (is_digit || !spelled_.contains(cell)) continue;
      Refuse("this row names the state " + cell + ", but has more cells than line " +
                 std::to_string(title_line_) + "; if it is the header, write δ in its first cell",
             header_.line);
    }
  }

  void Declare(const SheetRow& row) {
    std::string text;
    for (size_t i = 0; i <= name_column_ && i < row.cells.size(); ++i) text += row.cells[i];
    const RowHead head(text);
    if (head.name.empty()) Refuse("the row has no state in its first cell");
    const size_t known = draft_.state_count();
    const State state = draft_.StateNamed(Unquote(head.name));
    if (state < known) {
      Refuse("state " + head.name + " has a row already, on line " +
             std::to_string(rows_[state].line));
    }
    spelled_[head.name] = state;
    if (head.starts) draft_.Start(state);
    if (head.accepts) draft_.Accept(state);
  }

  void ReadArcs(State from) {
    const std::vector<std::string>& cells = rows_[from].cells;
    for (size_t column = name_column_ + 1; column < cells.size(); ++column) {
      const auto label = labels_.find(column);
      if (label == labels_.end() && !cells[column].empty()) {
        Refuse("the header has no symbol for column " + std::to_string(column + 1) +
               ", which holds " + cells[column]);
      }
      for (const State to : Targets(cells[column], column)) draft_.AddArc(from, label->second, to);
    }
  }

  // A cell that is spelled like a row is that state, even if it looks like a set.
  std::vector<State> Targets(std::string_view cell, size_t column) {
    if (const auto known = spelled_.find(cell); known != spelled_.end()) return {known->second};
    if (IsEmptySet(cell)) return {};
    if (cell.starts_with('{') && cell.ends_with('}')) cell = cell.substr(1, cell.size() - 2);
    constexpr std::string_view kSeparators = ",; \t\n";
    std::vector<State> targets;
    for (size_t at = 0; (at = cell.find_first_not_of(kSeparators)) != std::string_view::npos;) {
      cell.remove_prefix(at);
      const size_t quoted = QuotedSize(cell);
      // A name may have blanks in it.
      std::string_view field =
          TrimBlanks(cell.substr(0, quoted > 0 ? quoted : cell.find_first_of(",;")));
      if (quoted == 0 && !spelled_.contains(field)) {
        field = cell.substr(0, cell.find_first_of(kSeparators));
      }
      cell.remove_prefix(field.size());
      targets.push_back(draft_.StateNamed(Unquote(field)));
      if (targets.back() >= rows_.size()) {
        Refuse("state " + std::string(field) + " has no row, but is under " +
               header_.cells[column] +
               "; a cell holds only states, and a row's only marks are -> and * before its name");
      }
    }
    return targets;
  }

  std::vector<SheetRow> rows_;  // Once the header is found, those of the states.
  SheetRow header_;
  size_t title_line_ = 0;  // Of the row above the header, or 0.
  size_t name_column_ = 0;
  std::map<size_t, uint32_t> labels_;  // By column.
  std::map<std::string, State, std::less<>> spelled_;
  Draft draft_;
};

// Whether a spreadsheet would keep `text` as it is, and not compute it or reformat it.
bool StaysText(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789";
  if (text.find_first_not_of(kDigits) == std::string_view::npos) {
    return text.size() == 1 || (text[0] != '0' && text.size() < 12);
  }
  return std::string_view("=+-@.'").find(text[0]) == std::string_view::npos &&
         kDigits.find(text[0]) == std::string_view::npos;
}

class Speller {
 public:
  explicit Speller(const Machine& machine) : machine_(machine) {}

  [[nodiscard]] std::vector<std::string> Header() const {
    std::vector<std::string> cells = {"δ"};
    for (Symbol symbol = 0; symbol < machine_.alphabet.size(); ++symbol) {
      std::string text = SpellSymbol(machine_.alphabet, symbol);
      if (!StaysText(text) || text == "{" || text == "ϵ" || text == "Λ") text = Quote(text);
      cells.push_back(std::move(text));
    }
    if (machine_.has_epsilon) cells.emplace_back("ε");
    return cells;
  }

  [[nodiscard]] std::vector<std::string> Row(State state) const {
    std::vector<std::string> cells = {(state == machine_.start ? "→" : "") +
                                      std::string(machine_.accepting[state], '*') + Name(state)};
    for (Symbol symbol = 0; symbol < machine_.alphabet.size(); ++symbol) {
      cells.push_back(Cell(state, symbol));
    }
    if (machine_.has_epsilon) cells.push_back(Cell(state, kEpsilon));
    return cells;
  }

 private:
  // In a DFA no cell is a set, so a name may look like one.
  [[nodiscard]] std::string Name(State state) const {
    std::string name = machine_.Name(state);
    const bool plain = IsPlain(name, machine_.deterministic ? "\"`" : "\"`{},;") &&
                       StaysText(name) && !IsEmptySet(name) && RowHead(name).name == name;
    return plain ? name : Quote(name);
  }

  [[nodiscard]] std::string Cell(State state, Symbol symbol) const {
    const std::span<const Arc> arcs = ArcsOn(machine_.rows[state], symbol);
    if (arcs.empty()) return "∅";
    if (machine_.deterministic) return Name(arcs[0].to);
    std::string text;
    for (const Arc arc : arcs) text += (text.empty() ? '{' : ',') + Name(arc.to);
    return text + '}';
  }

  const Machine& machine_;
};

}  // namespace

Machine ReadTable(std::string_view bytes, Context& context) {
  return Reader(ReadSheet(DecodeText(bytes))).Read(context);
}

void WriteTable(const Machine& machine, char delimiter, const Output& out, Context& context) {
  const Speller speller(machine);
  std::string text;
  // A last empty cell shows the delimiter, where the table has no other column.
  const auto write = [&](std::vector<std::string> cells) {
    if (cells.size() == 1) cells.emplace_back();
    AppendSheetRow(cells, delimiter, text);
  };
  write(speller.Header());
  for (State state = 0; state < machine.size(); ++state) {
    write(speller.Row(state));
    if (text.size() < (1 << 16)) continue;
    out(std::exchange(text, {}));
    context.Progress(state, "rows written");
  }
  out(text);
}

Grid TableOf(const Machine& machine) {
  const Speller speller(machine);
  Grid grid = {speller.Header()};
  grid[0][0].insert(0, "  ");
  for (State state = 0; state < machine.size(); ++state) {
    grid.push_back(speller.Row(state));
    grid.back()[0].insert(0, (state == machine.start ? 1 : 2) - machine.accepting[state], ' ');
  }
  return grid;
}

}  // namespace criba::detail::automata
