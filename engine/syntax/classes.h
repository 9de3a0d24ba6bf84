// What character classes mean, whatever syntax spells them: case, negation and the named classes.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/syntax/char_set.h"

namespace criba::detail {

// The flags that bear on what a character or a class matches.
struct CharMode {
  bool unicode = true;
  bool ignore_case = false;
  bool stray_bytes = false;  // Whether, with `unicode`, a negation takes in invalid UTF-8.

  friend bool operator==(const CharMode&, const CharMode&) = default;
};

struct ParsedClass {
  CharSet set;
  bool names_cr = false;
};

// `set`, with its members' other cases if the mode ignores case.
CharSet Cased(CharSet set, CharMode mode);

// All characters but those of `set`.
CharSet Negated(const CharSet& set, CharMode mode);

// \d, \s or \w, or with a capital `letter` its negation.
CharSet PerlClass(char letter, CharMode mode);

// The ASCII characters of [[:name:]].
std::optional<CharSet> FindAsciiClass(std::string_view name);

// Gathers the items between a pair of brackets, in time n log n however they overlap.
class ClassUnion {
 public:
  explicit ClassUnion(CharMode mode) : mode_(mode) {}

  // A range as the pattern spells it at `offset`, or with equal ends one character.
  void AddRange(Char first, Char last, size_t offset);
  // A class whose case is already settled.
  void AddClass(const ParsedClass& other);

  ParsedClass Finish() &&;

 private:
  CharMode mode_;
  std::vector<CharRange> spelled_;
  std::vector<CharRange> settled_;
  size_t merged_size_ = 0;  // The size of `settled_` when its overlaps were last removed.
  bool names_cr_ = false;
};

}  // namespace criba::detail
