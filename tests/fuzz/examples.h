// What a fuzzer learns from a pattern's tree: how costly it is, and strings that it may match.
#pragma once

#include <criba/regex.h>

#include <cstddef>
#include <vector>

#include "tests/engine/support/generator.h"

namespace criba::fuzz {

// About how many NFA states all the patterns have. At least 1.
size_t SizeOf(const Regex& regex);

// For each pattern, a few strings from random walks through it. The walks ignore assertions.
std::vector<testing::Specimen> ExamplesOf(const Regex& regex, testing::Generator& random);

}  // namespace criba::fuzz
