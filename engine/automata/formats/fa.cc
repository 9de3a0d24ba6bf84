// The .fa format: `start S`, `accept S…`, `alphabet SYMBOL…` and `FROM SYMBOL TO…`.
#include <algorithm>
#include <map>

#include "engine/automata/formats/draft.h"
#include "engine/automata/formats/formats.h"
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

bool OnlySingleCharacters(std::string_view line) {
  for (std::string_view field; !(field = TakeField(line)).empty();) {
    if (DecodeAt(field, 0).size != field.size()) return false;
  }
  return true;
}

class Reader {
 public:
  void ReadLine(std::string_view line, size_t number) {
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
      const auto add = [&](State to) { draft_.AddArc(from, LabelOf(symbol, number), to); };
      if (ForEachState(line, add) == 0) {
        Refuse("a line is FROM SYMBOL TO…, start STATE, accept STATE… or alphabet SYMBOL…");
      }
    }
  }

  Machine Finish(size_t last_line, Context& context) && {
    if (!draft_.has_start()) Refuse("the file has no line `start STATE`", last_line);
    if (has_alphabet_) CheckAlphabet();
    return std::move(draft_).Finish(Draft::Order::kNatural, context);
  }

 private:
  struct Spelling {
    uint32_t label = 0;
    size_t line = 0;  // Of its first use on an arc, or 0 if it was declared.
  };

  State StateOf(std::string_view field) {
    if (field == "\"") Refuse("a quote does not close");
    return field[0] == '"' ? draft_.StateNamed(Unquote(field)) : draft_.StateNamed(field);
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
  bool has_alphabet_ = false;
};

void AppendState(const Machine& machine, State state, std::string& text) {
  const std::string name = machine.Name(state);
  const bool plain = machine.names.empty() || (IsPlain(name, "\"#") && name != "start" &&
                                               name != "accept" && name != "alphabet");
  text += plain ? name : Quote(name);
}

}  // namespace

Machine ReadFa(std::string_view bytes, Context& context) {
  const std::string text = DecodeText(bytes);
  Reader reader;
  size_t last_line = 1;
  ForEachLine(text, [&](std::string_view line, size_t number) {
    reader.ReadLine(line, last_line = number);
    if (number % 65536 == 0) context.Progress(number, "lines read");
  });
  return std::move(reader).Finish(last_line, context);
}

void WriteFa(const Machine& machine, const Output& out, Context& context) {
  std::vector<std::string> symbols;
  std::string head = "alphabet";
  for (Symbol symbol = 0; symbol < machine.alphabet.size(); ++symbol) {
    symbols.push_back(SpellSymbol(machine.alphabet, symbol));
    head += ' ' + symbols.back();
  }
  symbols.push_back(SpellSymbol(machine.alphabet, kEpsilon));
  head += "\nstart ";
  AppendState(machine, machine.start, head);
  head += "\naccept";
  constexpr size_t kStatesOnALine = 16;
  size_t accepting = 0;
  for (State state = 0; state < machine.size(); ++state) {
    if (machine.accepting[state] == 0) continue;
    head += accepting > 0 && accepting % kStatesOnALine == 0 ? "\naccept " : " ";
    ++accepting;
    AppendState(machine, state, head);
  }
  out(head + '\n');

  const auto format = [&](State begin, State end, std::string& text) {
    for (State state = begin; state < end; ++state) {
      const std::span<const Arc> row = machine.rows[state];
      for (size_t i = 0; i < row.size(); ++i) {
        if (i == 0 || row[i - 1].symbol != row[i].symbol) {
          AppendState(machine, state, text);
          (text += ' ') += symbols[std::min<size_t>(row[i].symbol, symbols.size() - 1)];
        }
        AppendState(machine, row[i].to, text += ' ');
        if (i + 1 == row.size() || row[i + 1].symbol != row[i].symbol) text += '\n';
      }
    }
  };
  WriteStates(machine, format, out, context);
}

}  // namespace criba::detail::automata
