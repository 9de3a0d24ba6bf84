// How time grows with the text, the line, the number of rules and the number of threads.
#include <criba/scan.h>
#include <malloc.h>

#include <atomic>
#include <cstdint>

#include "bench/register.h"
#include "bench/texts.h"

namespace criba::bench {
namespace {

size_t CountMatches(const Regex& regex, std::string_view text) {
  return static_cast<size_t>(std::ranges::distance(regex.FindAll(text)));
}

// Three sizes, each ten times the last.
void RegisterTenfold(const std::string& name, size_t least,
                     const std::function<Work(size_t)>& prepare) {
  for (const size_t size : {least, 10 * least, 100 * least}) {
    Register("scaling/" + name + "/" + std::to_string(size), [=] { return prepare(size); });
  }
}

void RegisterIteration(const std::string& name, const char* pattern, const char* part) {
  RegisterTenfold(name, 20'000, [=](size_t size) {
    return Work{[regex = *Regex::Compile(pattern), text = Repeated(part, size)] {
                  return CountMatches(regex, text);
                },
                size};
  });
}

size_t HeapBytes() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

// Compiles, and searches enough text for all of the plan to be built. Its count is the KiB held.
void RegisterCompiling(const std::string& name, size_t least,
                       std::vector<std::string> (*make)(size_t), const Options& options) {
  RegisterTenfold(name, least, [=](size_t count) {
    return Work{[patterns = make(count), options, text = Logs().substr(0, 1 << 16)] {
      const size_t before = HeapBytes();
      const LineMatcher lines(*Regex::CompileSet(patterns, options));
      benchmark::DoNotOptimize(lines.Count(text));
      return (HeapBytes() - before) / 1024;
    }};
  });
}

// On a text so long that starting the threads does not count.
void RegisterThreads(const std::string& name,
                     const std::function<size_t(std::string_view, size_t)>& search) {
  constexpr size_t kSize = size_t{256} << 20;
  for (const size_t threads : {1, 2}) {
    const auto prepare = [=] {
      return Work{[=, text = MakeLogs(kSize)] { return search(text, threads); }, kSize};
    };
    Register("threads/" + name + "/" + std::to_string(threads), prepare, true);
  }
}

auto LineCounter(const Regex& regex) {
  return [lines = LineMatcher(regex)](std::string_view text, size_t threads) {
    std::atomic<size_t> count = 0;
    const Stage stage = {false, [&](const Chunk& chunk) {
                           count += lines.Count(chunk.text);
                           return true;
                         }};
    const ScanOptions options = {.threads = threads, .number_lines = false};
    return ScanChunks(BufferSource{text}, '\n', {&stage, 1}, options) ? count.load() : 0;
  };
}

}  // namespace

void RegisterScaling() {
  RegisterIteration("capitals", ".*[^A-Z]|[A-Z]", "A");
  RegisterIteration("nested-loops", "(?:a*)*b|(?:a|aa)+c", "a");
  RegisterTenfold("text", 500'000, [](size_t size) {
    return Work{[lines = LineMatcher(*Regex::Compile(R"(\w+=\w+ \w+=\d)")), text = MakeLogs(size)] {
                  return lines.Count(text);
                },
                size};
  });
  RegisterTenfold("line", 500'000, [](size_t size) {
    return Work{[lines = LineMatcher(*Regex::Compile("key.*=.*!")),
                 text = Repeated("key=value ", size)] { return lines.Count(text); },
                size};
  });
  // Only the second pattern sees the CR, and each reads to the end of the line before it wins.
  RegisterTenfold("patterns-by-turns", 20'000, [](size_t size) {
    return Work{[lines = LineMatcher(*Regex::CompileSet({"a.*!|ab", "b.*\\r| .*!| "})),
                 text = Repeated("ab ", size / 3 * 3) + "\r\n"] {
                  std::vector<Match> matches;
                  lines.FindAll(text, matches);
                  return matches.size();
                },
                size};
  });
  RegisterCompiling("compile-strings", 10'000, MakeIndicators, {.syntax = Syntax::kFixed});
  RegisterCompiling("compile-strings-any-case", 1'000, MakeIndicators,
                    {.syntax = Syntax::kFixed, .ignore_case = true});
  RegisterCompiling("compile-rules", 300, MakeRules, {});

  const Regex slow = *Regex::Compile("[a-z]+ing [0-9]", {.engine = Engine::kLazyDfa});
  RegisterThreads("lines", LineCounter(slow));
  RegisterThreads("rules", LineCounter(*Regex::CompileSet(MakeRules(3'000))));
  RegisterThreads("one-text", [slow](std::string_view text, size_t threads) {
    return FindAllInParallel(slow, text, threads).size();
  });
}

}  // namespace criba::bench
