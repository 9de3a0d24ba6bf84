// A fuzzer's input, read as FLAGS;PATTERN;...;TEXT, and the comparisons that are made with it.
//
// Each letter of FLAGS sets an option:
//   F G E B  the syntax: fixed, POSIX basic, POSIX extended, boolean
//   i a r    ignore_case, no unicode, match_invalid_utf8
//   w x l    whole_words, whole_text, longest
//   m        a memory budget of a few states
// All of FLAGS seeds the other choices: the SIMD target, windows, line ends and a stream's cuts.
#pragma once

#include <criba/regex.h>

#include <string>
#include <string_view>
#include <vector>

#include "tests/engine/support/generator.h"

namespace criba::fuzz {

class SearchCase {
 public:
  // Also makes its SIMD target the active one.
  explicit SearchCase(std::string_view input);

  [[nodiscard]] bool Has(char flag) const { return flags_.find(flag) != std::string_view::npos; }
  [[nodiscard]] Result<Regex> Compile(Engine engine = Engine::kAuto) const;

  // These abort unless each of `regexes` does on `haystack` what the Pike VM does. They take the
  // Pike VM's time, and for a stream, that for each byte.
  void CheckSearches(const std::vector<Regex>& regexes, std::string_view haystack);
  void CheckStream(const Regex& regex, std::string_view haystack);

  std::vector<std::string> patterns;
  std::string_view text;
  Options options;
  testing::Generator random{0};

 private:
  [[noreturn]] void Fail(std::string_view fault, const Regex& regex,
                         std::string_view haystack) const;

  std::string_view flags_;
};

}  // namespace criba::fuzz
