// Any bytes as a file in each format that can be read. A refusal must have a cause, and a line that
// the file has. What is read must come back the same from each format that takes it.
#include <criba/automaton.h>

#include <algorithm>
#include <optional>
#include <set>
#include <string>

#include "tests/fuzz/fuzzer.h"

namespace criba::fuzz {
namespace {

using fa::Automaton;
using fa::Format;

constexpr auto kReadable = {Format::kFa, Format::kCsv, Format::kTsv, Format::kAtt, Format::kJflap};
const fa::Settings kSettings = {.max_states = 500, .threads = 1};

void CheckRefusal(const fa::Error& error, std::string_view text) {
  const size_t line_ends = std::ranges::count(text, '\n') + std::ranges::count(text, '\r');
  Require(!error.message.empty(), "a refusal has no cause");
  Require(error.line <= line_ends + 1, "there is no line ", error.line, ": ", error.message);
}

// Nothing if the format cannot hold it, or only at a length that would take the fuzzer too long.
std::optional<std::string> Written(const Automaton& a, Format format) {
  std::string text;
  const auto append = [&](std::string_view piece) { return (text += piece).size() < 5000; };
  if (!fa::Write(a, format, append, kSettings)) return std::nullopt;
  return text;
}

std::multiset<std::string> StateNames(const Automaton& a) {
  std::multiset<std::string> names;
  for (fa::State state = 0; state < a.state_count(); ++state) names.insert(a.StateName(state));
  return names;
}

void CheckSameWords(const Automaton& a, const Automaton& b, std::string_view how) {
  const fa::Answer<fa::Verdict> same = fa::AreEquivalent(a, b, kSettings);
  if (same.failed()) {
    return Require(same.error().kind == fa::Error::Kind::kLimit, same.error().message);
  }
  Require(same->holds, "the word '", same->witness, "' is lost or gained by\n", how);
}

void CheckRoundTrip(const Automaton& a, Format format) {
  const std::optional<std::string> text = Written(a, format);
  if (!text) return;
  const fa::Result<Automaton> back = fa::Read(*text, format, {.threads = 1});
  if (!back) Require(false, back.error().message, ", on line ", back.error().line, " of\n", *text);
  CheckSameWords(a, *back, *text);
  if (format == Format::kCsv || format == Format::kTsv) {
    Require(StateNames(a) == StateNames(*back), "the states change their names in\n", *text);
  }
}

void CheckAutomaton(const Automaton& a) {
  for (const Format format : kReadable) CheckRoundTrip(a, format);
  for (const Format format : {Format::kTable, Format::kDot}) Written(a, format);
  if (const auto minimal = fa::Minimize(a, kSettings)) CheckSameWords(a, *minimal, "Minimize");
}

void Try(std::string_view text) {
  for (const Format format : kReadable) {
    if (const fa::Result<Automaton> a = fa::Read(text, format, kSettings)) {
      CheckAutomaton(*a);
    } else {
      CheckRefusal(a.error(), text);
    }
  }
  if (const auto bound = fa::LowerBound(text, kSettings); !bound) CheckRefusal(bound.error(), text);
}

}  // namespace
}  // namespace criba::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  criba::fuzz::Try(criba::fuzz::AsText(data, size));
  return 0;
}
