// The .fa format: `start S`, `accept S…`, `alphabet SYMBOL…` and `FROM SYMBOL TO…`.
#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>

#include "engine/automata/formats/draft.h"
#include "engine/automata/formats/formats.h"
#include "engine/automata/formats/text.h"
#include "engine/automata/spelling.h"
#include "engine/syntax/utf8.h"

namespace criba::detail::automata {
namespace {

// As TakeField, but a class runs on over blanks to its closing bracket.
std::string_view TakeSymbol(std::string_view& line) {
  line = TrimBlanks(line);
  int depth = 0;
  for (size_t at = 0; line.starts_with('[') && at < line.size(); at += line[at] == '\\' ? 2 : 1) {
    depth += line[at] == '[' ? 1 : line[at] == ']' ? -1 : 0;
    if (depth > 0) continue;
    if (at + 1 < line.size() && line[at + 1] != ' ' && line[at + 1] != '\t') break;
    return std::exchange(line, line.substr(at + 1)).substr(0, at + 1);
  }
  return TakeField(line);
}

bool MayBeList(std::string_view name) {
  return name.starts_with('{') || name.find(',') != std::string_view::npos;
}

// The states that are more likely a slip for several: each has no arcs, and a name such as p,q or
// {p,q} whose parts name other states. A file has to quote them.
std::set<State> ListLikeStates(const Machine& machine) {
  std::set<State> found;
  std::unordered_set<std::string_view> names;
  for (State state = 0; state < machine.names.size(); ++state) {
    std::string_view name = machine.names[state];
    if (state == machine.start || !machine.rows[state].empty() || !MayBeList(name)) continue;
    if (names.empty()) names.insert(machine.names.begin(), machine.names.end());
    if (name.starts_with('{')) name.remove_prefix(1);
    if (name.ends_with('}')) name.remove_suffix(1);
    bool all_named = !name.empty();
    while (all_named && !name.empty()) {
      const std::string_view part = name.substr(0, name.find(','));
      all_named = names.contains(part);
      name.remove_prefix(std::min(part.size() + 1, name.size()));
    }
    if (all_named) found.insert(state);
  }
  return found;
}

bool OnlySingleCharacters(std::string_view line) {
  for (std::string_view field; !(field = TakeField(line)).empty();) {
    if (DecodeAt(field, 0).size != field.size()) return false;
  }
  return true;
}

class Reader {
 public:
  void ReadLine(std::string_view line, size_t number) {
    line_ = number;
    const std::string_view first = TakeField(line);
    if (first.empty() || first[0] == '#') return;
    if (first == "start") {
      if (ForEachState(line, [&](State state) { draft_.Start(state); }) == 0) {
        Refuse("start needs a state");
      }
    } else if (first == "accept") {
      ForEachState(line, [&](State state) { draft_.Accept(state); });
    } else if (first == "alphabet") {
      ReadAlphabet(line);
    } else {
      const State from = StateOf(first);
      const std::string_view symbol = TakeSymbol(line);
      const auto add = [&](State to) { draft_.AddArc(from, LabelOf(symbol, line_), to); };
      if (ForEachState(line, add) == 0 && symbol != "∅") {
        Refuse("a line is FROM SYMBOL TO…, start STATE, accept STATE… or alphabet SYMBOL…");
      }
    }
  }

  Machine Finish(Context& context) && {
    if (!draft_.has_start()) Refuse("the file has no line `start STATE`", line_);
    if (has_alphabet_) CheckAlphabet();
    Machine machine = std::move(draft_).Finish(Draft::Order::kNatural, context);
    for (const State state : ListLikeStates(machine)) {
      const std::string& name = machine.names[state];
      const auto bare = bare_lists_.find(name);
      if (bare == bare_lists_.end()) continue;
      Refuse(name + " looks like a list of states; put only blanks between states, or write " +
                 Quote(name) + " for one of that name",
             bare->second);
    }
    return machine;
  }

 private:
  struct Spelling {
    uint32_t label = 0;
    size_t line = 0;  // Of its first use on an arc, or 0 if it was declared.
  };

  State StateOf(std::string_view field) {
    if (field == "\"") Refuse("a quote does not close");
    if (field[0] == '"') return draft_.StateNamed(Unquote(field));
    CheckBareName(field);
    if (MayBeList(field)) bare_lists_.try_emplace(field, line_);
    return draft_.StateNamed(field);
  }

  template <class Visit>
  size_t ForEachState(std::string_view line, Visit visit) {
    size_t count = 0;
    for (std::string_view field; !(field = TakeField(line)).empty() && field[0] != '#'; ++count) {
      visit(StateOf(field));
    }
    return count;
  }

  uint32_t LabelOf(std::string_view field, size_t line) {
    const auto [known, is_new] = spellings_.try_emplace(field);
    if (is_new) known->second = {draft_.AddLabel(ParseLabel(field, line == 0)), line};
    if (line == 0) known->second.line = 0;
    return known->second.label;
  }

  void ReadAlphabet(std::string_view line) {
    has_alphabet_ = true;
    while (!(line = TrimBlanks(line)).empty()) {
      if (line[0] == '#' && !OnlySingleCharacters(line)) return;
      LabelOf(line.starts_with("[ ") ? TakeField(line) : TakeSymbol(line), 0);
    }
  }

  void CheckAlphabet() const {
    std::vector<Label> declared;
    for (const auto& [field, spelling] : spellings_) {
      if (spelling.line == 0) declared.push_back(draft_.label(spelling.label));
    }
    const Alphabet alphabet = Alphabet::Of(declared).alphabet;
    std::vector<Symbol> symbols;
    while (symbols.size() < alphabet.size()) symbols.push_back(static_cast<Symbol>(symbols.size()));
    const CharSet letters = alphabet.Join(symbols);
    for (const auto& [field, spelling] : spellings_) {
      if (spelling.line == 0) continue;
      const Label& label = draft_.label(spelling.label);
      if (label.name.empty() ? (label.chars - letters).empty()
                             : alphabet.FindName(label.name).has_value()) {
        continue;
      }
      Refuse("the symbol " + std::string(field) + " is not in the declared alphabet",
             spelling.line);
    }
  }

  Draft draft_;
  std::map<std::string_view, Spelling> spellings_;
  std::map<std::string_view, size_t> bare_lists_;  // With the line of each one's first use.
  bool has_alphabet_ = false;
  size_t line_ = 1;
};

class Writer {
 public:
  explicit Writer(const Machine& machine)
      : machine_(machine), list_like_(ListLikeStates(machine)), entered_(machine.size(), 0) {
    for (Symbol symbol = 0; symbol < machine.alphabet.size(); ++symbol) {
      symbols_.push_back(SpellSymbol(machine.alphabet, symbol));
    }
    for (const Arc arc : machine.rows.arcs) entered_[arc.to] = 1;
  }

  [[nodiscard]] std::string Head() const {
    std::string text = "alphabet";
    for (const std::string& symbol : symbols_) text += ' ' + symbol;
    AppendState(machine_.start, text += "\nstart ");
    text += "\naccept";
    constexpr size_t kStatesOnALine = 16;
    size_t accepting = 0;
    for (State state = 0; state < machine_.size(); ++state) {
      if (machine_.accepting[state] == 0) continue;
      text += accepting > 0 && accepting % kStatesOnALine == 0 ? "\naccept " : " ";
      ++accepting;
      AppendState(state, text);
    }
    return text + '\n';
  }

  void AppendRow(State state, std::string& text) const {
    const std::span<const Arc> row = machine_.rows[state];
    if (row.empty() && entered_[state] == 0 && machine_.accepting[state] == 0 &&
        state != machine_.start) {
      AppendState(state, text);
      text += " ∅\n";
    }
    for (size_t i = 0; i < row.size(); ++i) {
      const Symbol symbol = row[i].symbol;
      if (i == 0 || row[i - 1].symbol != symbol) {
        AppendState(state, text);
        (text += ' ') += symbol == kEpsilon ? std::string_view("ε") : symbols_[symbol];
      }
      AppendState(row[i].to, text += ' ');
      if (i + 1 == row.size() || row[i + 1].symbol != symbol) text += '\n';
    }
  }

 private:
  void AppendState(State state, std::string& text) const {
    const std::string name = machine_.Name(state);
    const bool plain =
        machine_.names.empty() || (IsPlain(name, "\"#") && name != "start" && name != "accept" &&
                                   name != "alphabet" && !list_like_.contains(state));
    text += plain ? name : Quote(name);
  }

  const Machine& machine_;
  std::set<State> list_like_;
  Array<uint8_t> entered_;  // For each state, whether an arc leads to it.
  std::vector<std::string> symbols_;
};

}  // namespace

Machine ReadFa(std::string_view bytes, Context& context) {
  const std::string text = DecodeText(bytes);
  Reader reader;
  ForEachLine(text, [&](std::string_view line, size_t number) {
    reader.ReadLine(line, number);
    if (number % 65536 == 0) context.Progress(number, "lines read");
  });
  return std::move(reader).Finish(context);
}

void WriteFa(const Machine& machine, const Output& out, Context& context) {
  const Writer writer(machine);
  out(writer.Head());
  const auto format = [&](State begin, State end, std::string& text) {
    for (State state = begin; state < end; ++state) writer.AppendRow(state, text);
  };
  WriteStates(machine, format, out, context);
}

}  // namespace criba::detail::automata
