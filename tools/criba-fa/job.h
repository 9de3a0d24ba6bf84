// One run of criba-fa: what a verb needs to get its operands and to give its result.
#pragma once

#include <criba/automaton.h>

#include <chrono>
#include <string>
#include <string_view>
#include <utility>

#include "arguments.h"
#include "output.h"

namespace criba::fa_tool {

class Job {
 public:
  explicit Job(Arguments arguments);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() { ClearProgress(); }

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] const fa::Settings& settings() const { return settings_; }
  // With no trace and no progress.
  [[nodiscard]] fa::Settings SilentSettings() const {
    return {.max_states = arguments_.max_states, .threads = arguments_.threads};
  }

  // An operand, from 0, as an automaton, as a file's text or as a word, for which ε is empty.
  fa::Automaton Load(size_t operand);
  std::string LoadText(size_t operand);
  [[nodiscard]] std::string Word(size_t operand, const fa::Automaton& a) const;
  // As messages call it.
  [[nodiscard]] std::string Name(size_t operand) const;

  void Print(std::string_view line);
  void Print(const fa::Automaton& result);
  void Warn(std::string_view line);
  void Finish();

 private:
  fa::Automaton LoadPattern(const std::string& pattern);
  fa::Automaton LoadFile(size_t operand);
  void ShowProgress(size_t count, std::string_view what);
  void ClearProgress();
  void Flush();

  Arguments arguments_;
  fa::Settings settings_;
  Output output_;
  std::string pending_;
  bool read_standard_input_ = false;
  bool progress_shown_ = false;
  std::chrono::steady_clock::time_point next_progress_;
};

// Ends the program, naming `place` and the option that bears on the error.
[[noreturn]] void Fail(const fa::Error& error, const std::string& place = {});

template <class T>
T Must(fa::Result<T> result, const std::string& place = {}) {
  if (!result) Fail(result.error(), place);
  return *std::move(result);
}

}  // namespace criba::fa_tool
