// criba-bench: all the benchmarks, or the engines side by side on the user's patterns and file.
#include <benchmark/benchmark.h>

#include <cstdio>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include "bench/register.h"

namespace criba::bench {
namespace {

constexpr const char* kUsage =
    "Usage: criba-bench [--benchmark_filter=REGEX] [other Google Benchmark flags]\n"
    "       criba-bench PATTERN... FILE    compare the engines on the lines of FILE\n";

class RatioReporter : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.error_occurred || run.run_type != Run::RT_Iteration) continue;
      const std::string& name = run.run_name.function_name;
      const size_t slash = name.rfind('/');
      results_.push_back({name.substr(0, slash), name.substr(slash + 1),
                          run.real_accumulated_time / static_cast<double>(run.iterations)});
    }
  }

  void Finalize() override {
    std::printf("\nTime as a multiple of the first variant's:");
    const Result* first = nullptr;
    for (const Result& result : results_) {
      if (first == nullptr || first->group != result.group) {
        first = &result;
        std::printf("\n%-34s", result.group.c_str());
      }
      std::printf("  %s %.2f", result.variant.c_str(), result.seconds / first->seconds);
    }
    std::printf("\n");
  }

 private:
  struct Result {
    std::string group;
    std::string variant;
    double seconds = 0;
  };

  std::vector<Result> results_;
};

int Main(int argc, char** argv) {
  // A later flag of the user's overrides this one.
  std::string min_time = "--benchmark_min_time=0.2";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, min_time.data());
  int count = argc + 1;
  benchmark::Initialize(&count, arguments.data(), [] { std::fputs(kUsage, stdout); });
  std::vector<std::string> patterns(arguments.begin() + 1, arguments.begin() + count);

  std::string text;
  std::string filter = benchmark::GetBenchmarkFilter();
  if (patterns.size() == 1) {
    std::fputs(kUsage, stderr);
    return 2;
  }
  if (patterns.empty()) {
    RegisterKernels();
    RegisterMatchers();
    RegisterEngines();
    RegisterScaling();
    RegisterMinimization();
  } else {
    std::ifstream file(patterns.back(), std::ios::binary);
    for (std::string block(1 << 20, 0); file.read(block.data(), std::ssize(block)).gcount() > 0;) {
      text.append(block, 0, file.gcount());
    }
    if (!file.eof()) {
      std::perror(patterns.back().c_str());
      return 2;
    }
    patterns.pop_back();
    RegisterEngines(patterns, text);
    if (filter.empty()) filter = "^yours/";
  }
  RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter, filter);
  return Disagreed() ? 1 : 0;
}

}  // namespace
}  // namespace criba::bench

int main(int argc, char** argv) { return criba::bench::Main(argc, argv); }
