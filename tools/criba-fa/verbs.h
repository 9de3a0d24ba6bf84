// The verbs of criba-fa.
#pragma once

#include <criba/automaton.h>

#include <span>
#include <string_view>

namespace criba::fa_tool {

class Job;

// It has either `build` or `answer`.
struct Verb {
  std::string_view name;
  std::string_view operands;
  size_t least;  // Operands.
  size_t most;
  std::string_view summary;
  fa::Automaton (*build)(Job&);
  bool (*answer)(Job&);  // Prints its answer, and returns whether that is yes.
};

std::span<const Verb> Verbs();

}  // namespace criba::fa_tool
