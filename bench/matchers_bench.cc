// Each matcher on its own beside the planned search: on logs, and on texts made to defeat each
// shortcut, where the plan should stay near the lazy DFA.
#include <criba/lines.h>
#include <criba/stream.h>

#include <array>
#include <random>
#include <utility>

#include "bench/register.h"
#include "bench/texts.h"

namespace criba::bench {
namespace {

constexpr size_t kSize = size_t{2} << 20;

using Patterns = std::vector<std::string>;
using MakeText = std::function<std::string()>;

using Search = size_t (*)(const LineMatcher&, std::string_view);

size_t CountLines(const LineMatcher& lines, std::string_view text) { return lines.Count(text); }

size_t CountPairs(const LineMatcher& lines, std::string_view text) {
  std::vector<LinePattern> pairs;
  lines.Which(text, pairs);
  return pairs.size();
}

size_t CountMatches(const LineMatcher& lines, std::string_view text) {
  return static_cast<size_t>(std::ranges::distance(lines.regex().FindAll(text)));
}

template <bool kSpans>
size_t SearchEachLine(const LineMatcher& lines, std::string_view text) {
  size_t count = 0;
  for (size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    const std::string_view line = text.substr(at, end - at);
    count += (kSpans ? lines.regex().Find(line).has_value() : lines.regex().Test(line)) ? 1 : 0;
  }
  return count;
}

void RegisterCase(const std::string& name, const Patterns& patterns, const MakeText& make,
                  size_t engines, Search search = CountLines) {
  constexpr std::array<std::pair<const char*, Engine>, 4> kEngines = {
      {{"lazy-dfa", Engine::kLazyDfa},
       {"auto", Engine::kAuto},
       {"bit-nfa", Engine::kBitNfa},
       {"reference", Engine::kReference}}};
  for (const auto& [variant, engine] : std::span(kEngines).first(engines)) {
    const Options options = {.engine = engine};
    const auto prepare = [=] {
      const LineMatcher lines(*Regex::CompileSet(patterns, options));
      return Work{[search, lines, text = make()] { return search(lines, text); }, kSize};
    };
    Register(name + "/" + variant, prepare, true);
  }
}

// Lines of 200 bytes, each of random parts.
MakeText LinesOf(const Patterns& parts) {
  return [parts] {
    std::mt19937 random(1);
    std::string text;
    while (text.size() < kSize) text += parts[random() % parts.size()];
    text.resize(kSize);
    for (size_t at = 200; at < kSize; at += 201) text[at] = '\n';
    return text;
  };
}

Patterns Numbered(const std::string& before, size_t count, const std::string& after) {
  Patterns patterns(count);
  for (size_t i = 0; i < count; ++i) patterns[i] = before + std::to_string(i) + after;
  return patterns;
}

void RegisterStream(const std::string& name, const Patterns& patterns) {
  for (const size_t piece : {65'536, 1'500, 64}) {
    const auto run = [piece](const Regex& regex) {
      Stream stream(regex);
      size_t events = 0;
      for (size_t at = 0; at < kSize; at += piece) {
        events += stream.Feed(Logs().substr(at, std::min(piece, kSize - at))).size();
      }
      return events + stream.Finish().size();
    };
    Register(
        "streams/" + name + "/" + std::to_string(piece),
        [=] {
          return Work{[run, regex = *Regex::CompileSet(patterns)] { return run(regex); }, kSize};
        },
        true);
  }
}

}  // namespace

void RegisterMatchers() {
  const MakeText logs = [] { return std::string(Logs().substr(0, kSize)); };
  RegisterCase("matchers/literals", {"Failed.*port [0-9]+"}, logs, 4);
  RegisterCase("matchers/classes", {R"(\b\w{8} \w{7,}\b)"}, logs, 4);
  RegisterCase("matchers/wide", {"[a-q].{100}x"}, logs, 4);

  RegisterCase("hostile/one-literal", {"abaabbabbbaaabababbaabbbabaaabba"}, LinesOf({"a", "b"}), 2);
  RegisterCase("hostile/few-literals", {"(?:abab|baba|aabb|bbaa)[ab]{9}c[ab]*d"},
               LinesOf({"a", "b", "ab", "c ", "d"}), 2);
  RegisterCase("hostile/every-hit-fails", {"key=[a-z]*[0-9]{3}"},
               LinesOf({"key=", "key=1 ", "key= 123"}), 2);
  RegisterCase("hostile/long-loops", {"c(?:ab|ba)*d"}, LinesOf({Repeated("ab", 150) + "d", "c "}),
               2);
  RegisterCase("hostile/backtracking", {"(?mR)x(?:a|aa|ab?)*y$"},
               LinesOf({"x" + std::string(40, 'a') + " ay"}), 2);
  RegisterCase("hostile/not-ascii", {R"(\w{5} \d)"}, LinesOf({"語", "я", "a", " ", "😀"}), 2);
  RegisterCase("hostile/not-utf8", {R"(\w{5} \d)"}, LinesOf({"\xF1\xEB", "\xEE\xE2\xEE", "a", " "}),
               2);
  constexpr std::array<std::pair<const char*, Search>, 5> kSearches = {
      {{"", CountLines},
       {"-which", CountPairs},
       {"-each-line", SearchEachLine<false>},
       {"-span-in-each-line", SearchEachLine<true>},
       {"-spans", CountMatches}}};
  for (const auto& [kind, search] : kSearches) {
    RegisterCase(std::string("hostile/many-strings") + kind, Numbered("", 5000, "0000000"),
                 LinesOf({"000000 ", "1000000 ", "23000000"}), 2, search);
    RegisterCase(std::string("hostile/many-rules") + kind, Numbered("request[a-z ]*", 300, "!"),
                 LinesOf({"request", " ", "=17!"}), 2, search);
  }

  RegisterStream("one-pattern", {"Failed password for [a-z]+ "});
  RegisterStream("10000-rules", MakeRules(10'000));
}

}  // namespace criba::bench
