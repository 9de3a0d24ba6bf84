#include "tests/fuzz/search_case.h"

#include <criba/lines.h>
#include <tbb/global_control.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "kernels/kernels.h"
#include "tests/engine/support/oracle.h"

namespace criba::fuzz {
namespace {

std::string_view TakeField(std::string_view& input) {
  const std::string_view field = input.substr(0, input.find(';'));
  input.remove_prefix(std::min(input.size(), field.size() + 1));
  return field;
}

uint64_t SeedOf(std::string_view flags) {
  uint64_t seed = 0;
  for (const char c : flags) seed = seed * 131 + static_cast<uint8_t>(c);
  return seed;
}

}  // namespace

SearchCase::SearchCase(std::string_view input) : flags_(TakeField(input)) {
  // On one thread, an input covers the same code each time.
  static const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  static const std::vector<kernels::Target> targets = kernels::Supported();

  do {
    patterns.emplace_back(TakeField(input));
  } while (input.find(';') != std::string_view::npos);
  text = input;
  random = testing::Generator(SeedOf(flags_));
  kernels::active_kernels = targets[random.Below(targets.size())].kernels;
  options = {.syntax = Has('F')   ? Syntax::kFixed
                       : Has('G') ? Syntax::kPosixBasic
                       : Has('E') ? Syntax::kPosixExtended
                       : Has('B') ? Syntax::kBoolean
                                  : Syntax::kDefault,
             .ignore_case = Has('i'),
             .unicode = !Has('a'),
             .match_invalid_utf8 = Has('r'),
             .whole_words = Has('w'),
             .whole_text = Has('x'),
             .longest = Has('l')};
  if (Has('m')) options.memory_budget = random.Below(6000);
}

Result<Regex> SearchCase::Compile(Engine engine) const {
  // Each pattern gets a block of just its size, so that ASan sees a read past either end.
  std::vector<std::vector<char>> blocks;
  std::vector<std::string_view> views;
  for (const std::string& pattern : patterns) {
    views.emplace_back(blocks.emplace_back(pattern.begin(), pattern.end()).data(), pattern.size());
  }
  Options chosen = options;
  chosen.engine = engine;
  return Regex::CompileSet(views, chosen);
}

void SearchCase::CheckSearches(const std::vector<Regex>& regexes, std::string_view haystack) {
  const std::vector<char> block(haystack.begin(), haystack.end());
  Input input = std::string_view(block.data(), block.size());
  if (random.OneIn(3)) {
    const size_t start = random.Below(block.size() / 2 + 1);
    input = input.Within(start, block.size() - random.Below((block.size() - start) / 2 + 1));
  }
  input.anchored = random.OneIn(10);
  testing::Oracle oracle(regexes[0]);
  if (const std::string fault = oracle.CompareSearches(regexes, input); !fault.empty()) {
    Fail(fault + ", within " + std::to_string(input.window.start) + "-" +
             std::to_string(input.window.end) + (input.anchored ? ", anchored" : ""),
         regexes[0], haystack);
  }

  const LineFormat format = {random.OneIn(8) ? "\0\ra="[random.Below(4)] : '\n', !random.OneIn(4)};
  if (const std::string fault = oracle.CompareLines(regexes, input.text, format); !fault.empty()) {
    Fail(fault + ", with lines that end in " + testing::Show({&format.terminator, 1}) +
             (format.crlf ? " or CRLF" : ""),
         regexes[0], haystack);
  }
}

void SearchCase::CheckStream(const Regex& regex, std::string_view haystack) {
  const size_t longest_piece = 1 + random.Below(random.OneIn(2) ? 4 : haystack.size() + 1);
  std::vector<size_t> cuts;
  for (size_t at = 0; at < haystack.size(); at += random.Below(longest_piece + 1)) {
    cuts.push_back(at);
  }
  const std::string fault = testing::Oracle(regex).CompareStream(regex, haystack, cuts);
  if (!fault.empty()) Fail(fault, regex, haystack);
}

void SearchCase::Fail(std::string_view fault, const Regex& regex, std::string_view haystack) const {
  std::cerr << "FAULT: " << fault << '\n'
            << testing::Show(patterns, options) << "\nflags " << testing::Show(flags_) << "\ntext "
            << testing::Show(haystack) << '\n'
            << regex.Explain(haystack) << '\n';
  std::abort();
}

}  // namespace criba::fuzz
