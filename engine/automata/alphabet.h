// The symbols of an automaton: disjoint sets of letters.
//
// A letter is a character or a name. Names are numbered past all characters, so that one CharSet
// type serves both, and a named symbol is a set of one letter.
#pragma once

#include <criba/automaton_values.h>

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/syntax/char_set.h"

namespace criba::detail::automata {

using fa::kEpsilon;
using fa::Symbol;

inline constexpr Char kFirstName = 0x120000;
inline constexpr Char kUnknownName = kFirstName - 1;  // A letter that no alphabet has.

using Word = std::vector<Char>;

// What one label stands for: some characters, a name, or with neither ε.
struct Label {
  CharSet chars = {};
  std::string name = {};

  [[nodiscard]] bool epsilon() const { return chars.empty() && name.empty(); }
};

// All of Unicode but the surrogates.
CharSet Scalars();
size_t SizeOf(const CharSet& set);

struct Partition;

// Symbols are in the order of their first letters, and names in the order of their text.
class Alphabet {
 public:
  // The fewest symbols of which each label is a union.
  static Partition Of(std::span<const Label> labels);

  [[nodiscard]] size_t size() const { return symbols_.size(); }
  [[nodiscard]] const CharSet& letters(Symbol symbol) const { return symbols_[symbol]; }
  [[nodiscard]] Char first(Symbol symbol) const { return symbols_[symbol].ranges()[0].first; }
  [[nodiscard]] bool named(Symbol symbol) const { return first(symbol) >= kFirstName; }
  [[nodiscard]] bool has_names() const { return !names_.empty(); }
  [[nodiscard]] const std::string& name(Char letter) const { return names_[letter - kFirstName]; }
  [[nodiscard]] std::vector<Label> Labels() const;
  // The characters of some symbols, none of them named.
  [[nodiscard]] CharSet Join(std::span<const Symbol> symbols) const;

  [[nodiscard]] std::optional<Symbol> Find(Char letter) const;
  [[nodiscard]] std::optional<Char> FindName(std::string_view name) const;
  // The letter that stands for a symbol in a witness: one that is easy to read and to type.
  [[nodiscard]] Char Example(Symbol symbol) const;

  friend bool operator==(const Alphabet& a, const Alphabet& b) {
    return a.symbols_ == b.symbols_ && a.names_ == b.names_;
  }

 private:
  std::vector<CharSet> symbols_;
  std::vector<std::string> names_;
  std::vector<std::pair<CharRange, Symbol>> ranges_;  // Of all symbols, in order.
};

struct Partition {
  Alphabet alphabet;
  // For each label its symbols in order, or just kEpsilon.
  std::vector<std::vector<Symbol>> symbols_of;
};

}  // namespace criba::detail::automata
