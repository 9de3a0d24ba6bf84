// Labelled words, one a line: a label such as + or - and a word, in either order.
#pragma once

#include <string_view>
#include <vector>

#include "engine/automata/alphabet.h"

namespace criba::detail::automata {

struct Sample {
  Word word;
  bool accepted = false;
  size_t line = 0;
};

std::vector<Sample> ReadSamples(std::string_view bytes);

}  // namespace criba::detail::automata
