// All the matches in one text, found by several threads.
//
// Each part of the text is searched as if an iteration began at its start. That is so unless the
// last match of the part before reaches into it; then the true iteration is carried on until it
// finds a match that the part's search also found, after which the two agree.
#pragma once

#include <criba/regex.h>

#include <cstddef>
#include <vector>

namespace criba::detail {

// `parts` is at least 1.
std::vector<Match> FindAllInParts(const Regex& regex, const Input& input, size_t parts);

}  // namespace criba::detail
