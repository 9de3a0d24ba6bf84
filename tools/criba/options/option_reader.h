// Reading options as getopt_long does, and their values. A fault is thrown as a Refusal that names
// the option and says what to write.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "options/option_table.h"

namespace criba::command {

// One use of an option.
struct Given {
  Option option;
  std::string spelling;  // "-m" or "--max-count".
  std::string value;

  // A whole number. One that is too large counts as the largest.
  [[nodiscard]] uint64_t Number() const;
  [[nodiscard]] bool IsNegative() const;
  // `text`, which is all or part of the value, as a number of bytes with an optional K, M, G or T.
  [[nodiscard]] uint64_t Size(std::string_view text) const;

  template <class T>
  [[nodiscard]] T OneOf(std::initializer_list<std::pair<std::string_view, T>> choices) const {
    std::string names;
    for (const auto& [name, meaning] : choices) {
      if (name == value) return meaning;
      names.append(names.empty() ? "one of " : ", ").append(name);
    }
    Refuse(names);
  }

  [[noreturn]] void Refuse(std::string_view wanted) const;
};

struct CommandLine {
  std::vector<Given> options;  // -NUM is given as Option::kContext.
  std::vector<std::string> operands;
};

CommandLine ReadCommandLine(int argc, char** argv);

}  // namespace criba::command
