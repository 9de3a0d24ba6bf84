// Any bytes as patterns, in every syntax. A refusal must have a place and a cause. What compiles
// must give the same answers in every engine, on a short text. search_case.h describes the input;
// the flag A also compares the first pattern with its explicit automaton.
#include <criba/automaton.h>

#include <algorithm>
#include <array>

#include "tests/fuzz/examples.h"
#include "tests/fuzz/fuzzer.h"
#include "tests/fuzz/search_case.h"

namespace criba::fuzz {
namespace {

// Past these sizes, the Pike VM, and then any search, would take the fuzzer too long.
constexpr size_t kMostCompared = 300;
constexpr size_t kMostSearched = 20'000;

void CheckRefusal(const Error& error, const std::vector<std::string>& patterns) {
  Require(error.pattern < patterns.size() && error.offset <= patterns[error.pattern].size(),
          "a refusal points outside the patterns: ", error.message);
  Require(!error.message.empty(), "a refusal has no cause");
  Require(error.Show(patterns[error.pattern]).find('^') != std::string::npos,
          "a refusal has no caret: ", error.message);
}

void CheckEscape(std::string_view text) {
  const Result<Regex> regex = Regex::Compile(Escape(text));
  Require(regex && regex->FullMatch(text), "a text does not match its Escape, ", Escape(text));
}

// An automaton reads characters, so only a word in ASCII is sure to mean the same to both.
void CheckAutomaton(std::string_view pattern, const Options& options, std::string_view word) {
  const fa::Settings settings = {.max_states = 300, .threads = 1};
  const fa::Result<fa::Automaton> automaton = fa::FromPattern(pattern, options, settings);
  if (!automaton || std::ranges::any_of(word, [](uint8_t byte) { return byte >= 0x80; })) return;
  const fa::Answer<bool> accepts = fa::Accepts(*automaton, word, settings);
  Require((!accepts.failed() && *accepts) == Regex::Compile(pattern, options)->FullMatch(word),
          "the automaton of ", pattern, " differs on ", word);
}

void Try(SearchCase input) {
  CheckEscape(input.text);
  const Result<Regex> regex = input.Compile();
  if (!regex) return CheckRefusal(regex.error(), input.patterns);
  const size_t size = SizeOf(*regex);
  if (size > kMostSearched) return;

  const std::string example = ExamplesOf(*regex, input.random)[0].examples[0].substr(0, 20);
  const std::string text = std::string(input.text.substr(0, 20)) + example;
  const std::string replaced = regex->Replace(text, input.text);
  Require(replaced == text || regex->Test(text), "Replace changed a text that has no match");
  Require(!regex->Explain(text).empty(), "there is no plan");
  if (size > kMostCompared) return;

  const std::array others = {Engine::kBitNfa, Engine::kLazyDfa, Engine::kReference};
  input.CheckSearches({*regex, *input.Compile(others[input.random.Below(others.size())])}, text);
  input.CheckStream(*regex, example);
  if (input.Has('A')) CheckAutomaton(input.patterns[0], input.options, example);
}

}  // namespace
}  // namespace criba::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  criba::fuzz::Try(criba::fuzz::SearchCase(criba::fuzz::AsText(data, size)));
  return 0;
}
