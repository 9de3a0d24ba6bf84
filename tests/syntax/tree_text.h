// Parses a pattern and spells out the result, so that a test can state a whole tree in one line.
#pragma once

#include <criba/options.h>

#include <initializer_list>
#include <string>
#include <string_view>

#include "engine/syntax/char_set.h"

namespace criba::detail {

// As (or 'text' (cat [0-9 raw:80-raw:FF] ($1 ({1,} \b)))), or "error at 3: message".
std::string Tree(std::string_view pattern, const Options& options = {});

// The characters that `pattern` matches, which must parse to one class.
CharSet SetOf(std::string_view pattern, const Options& options = {});

struct TreeCase {
  std::string_view pattern;
  std::string_view tree;
};

struct RefusalCase {
  std::string pattern;
  size_t offset;
  std::string_view words;  // Some of the message.
};

void ExpectTrees(const Options& options, std::initializer_list<TreeCase> cases);
void ExpectRefusals(const Options& options, std::initializer_list<RefusalCase> cases);

}  // namespace criba::detail
