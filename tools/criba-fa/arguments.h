// The command line of criba-fa, parsed and checked against its verb.
#pragma once

#include <criba/automaton.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace criba::fa_tool {

// Thrown to end the program with this message and exit code 2.
struct Failure {
  std::string message;
};

struct Verb;

struct Arguments {
  const Verb* verb = nullptr;  // Nothing with --help or --version.
  std::vector<std::string> operands;
  std::optional<fa::Format> from;
  std::optional<fa::Format> to;
  std::optional<std::string> output;
  std::optional<std::string> alphabet;
  Options patterns = {.match_invalid_utf8 = true};
  size_t max_states = fa::Settings::kDefaultMaxStates;
  size_t threads = 0;
  size_t word_count = 10;
  bool complete = false;
  bool keep_dead = false;
  bool trace = false;
  bool json = false;
  bool skip_comments = false;
  bool help = false;
  bool version = false;
};

Arguments ParseArguments(int argc, char** argv);
std::string Help();

}  // namespace criba::fa_tool
