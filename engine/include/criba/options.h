// The choices that are made when a pattern is compiled.
#pragma once

#include <cstddef>
#include <cstdint>

namespace criba {

enum class Syntax : uint8_t {
  kDefault,        // That of Rust's regex crate, plus \Q...\E.
  kFixed,          // Every character stands for itself.
  kPosixBasic,     // As `grep -G`. Implies `longest`.
  kPosixExtended,  // As `grep -E`. Implies `longest`.
  kBoolean,        // kDefault with A&B and ~(A), and no groups. Implies `longest`.
};

// All engines give the same answers. All but kAuto run one matcher with no sieve in front of it,
// for tests and comparisons; with kBitNfa and kReference, finding all matches may be quadratic.
enum class Engine : uint8_t { kAuto, kBitNfa, kLazyDfa, kReference };

struct Options {
  Syntax syntax = Syntax::kDefault;
  bool ignore_case = false;
  // Whether the pattern works on UTF-8 characters with Unicode's \w, \d, \s, \b and case, or on
  // bytes with ASCII's.
  bool unicode = true;
  // Whether `.` and negated classes also match a byte that is not part of a valid character.
  bool match_invalid_utf8 = false;
  // No word character may touch the match on either side, as with `grep -w`.
  bool whole_words = false;
  // The match must be all of the text; in a line search, all of the line, as with `grep -x`.
  bool whole_text = false;
  // Among the matches that start leftmost, take the longest, not the pattern's first choice.
  bool longest = false;
  // The bytes of DFA states that each searching thread may cache. Less is slower, never wrong.
  size_t memory_budget = size_t{8} << 20;
  Engine engine = Engine::kAuto;
};

}  // namespace criba
