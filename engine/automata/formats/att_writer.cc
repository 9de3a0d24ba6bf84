// Writes OpenFst's text for acceptors: a character is its code point, and a name is itself.
#include <algorithm>

#include "engine/automata/formats/decimal.h"
#include "engine/automata/formats/formats.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

// Refuses a name that would be read back as something else.
void CheckName(const std::string& name, Context& context) {
  if (IsPlain(name, "\"")) {
    try {
      const std::string line = "0 0 " + name;
      const Alphabet read = ReadAtt(TextSource(line), context).alphabet;
      if (read.has_names() && read.name(kFirstName) == name) return;
    } catch (const fa::Error& error) {
      if (error.kind != fa::Error::Kind::kInput) throw;
    }
  }
  Refuse("AT&T text cannot have a label named " + Quote(name));
}

// For each symbol and last for ε, how its lines end. A class has a line for each character.
std::vector<std::vector<std::string>> LineEnds(const Machine& machine, Context& context) {
  const Alphabet& alphabet = machine.alphabet;
  std::vector<size_t> uses(alphabet.size() + 1, 0);
  for (const Arc arc : machine.rows.arcs) ++uses[std::min<size_t>(arc.symbol, alphabet.size())];
  std::vector<std::vector<std::string>> ends(alphabet.size());
  size_t added = 0;
  for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol) {
    if (uses[symbol] == 0) continue;
    if (alphabet.named(symbol)) {
      CheckName(alphabet.name(alphabet.first(symbol)), context);
      ends[symbol] = {'\t' + alphabet.name(alphabet.first(symbol)) + '\n'};
      continue;
    }
    if (alphabet.first(symbol) == 0) {
      Refuse("AT&T text has no label for NUL, which the symbol " + SpellSymbol(alphabet, symbol) +
             " holds; narrow the alphabet");
    }
    added += uses[symbol] * (SizeOf(alphabet.letters(symbol)) - 1);
    context.CheckBytes(added * 2 * kLongestDecimal);
    for (const CharRange range : alphabet.letters(symbol).ranges()) {
      for (Char c = range.first; c <= range.last; ++c) {
        ends[symbol].push_back('\t' + std::to_string(c) + '\n');
      }
    }
  }
  ends.push_back({"\t0\n"});
  return ends;
}

}  // namespace

void WriteAtt(const Machine& machine, const Output& out, Context& context) {
  const std::vector<std::vector<std::string>> ends = LineEnds(machine, context);
  const auto write_state = [&](State state, std::string& text, size_t& size) {
    const auto room = [&](size_t bytes) {
      if (text.size() < size + bytes) text.resize(2 * (size + bytes));
      return &text[size];
    };
    for (const Arc arc : machine.rows[state]) {
      for (const std::string& end : ends[std::min<size_t>(arc.symbol, ends.size() - 1)]) {
        char* at = WriteDecimal(room(2 * kLongestDecimal + 1 + end.size()), state);
        *at++ = '\t';
        at = WriteDecimal(at, arc.to);
        for (const char c : end) *at++ = c;
        size = at - text.data();
      }
    }
    // The line is always written and kept only if it counts, which saves a branch.
    char* at = WriteDecimal(room(kLongestDecimal + 1), state);
    *at++ = '\n';
    size += machine.accepting[state] * (at - &text[size]);
  };

  // The first line names the start.
  std::string head;
  size_t head_size = 0;
  write_state(machine.start, head, head_size);
  head.resize(head_size);
  out(head.empty() ? std::to_string(machine.start) + "\tInfinity\n" : head);
  const auto format = [&](State begin, State end, std::string& text) {
    size_t size = 0;
    for (State state = begin; state < end; ++state) {
      if (state != machine.start) write_state(state, text, size);
    }
    text.resize(size);
  };
  WriteStates(machine, format, out, context);
}

}  // namespace criba::detail::automata
