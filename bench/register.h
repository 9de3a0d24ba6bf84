// Benchmarks are named GROUP/CASE/VARIANT. After the run, the variants of each case are printed as
// multiples of the time of its first.
#pragma once

#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace criba::bench {

// What is timed, and the bytes that it gets through. It returns a count, which is shown.
struct Work {
  std::function<size_t()> run;
  size_t bytes = 0;
};

// `prepare` is called, untimed, only if the benchmark is run. It may throw to say why it cannot be.
// With `must_agree`, a count unlike that of an earlier variant of the case is an error.
void Register(const std::string& name, std::function<Work()> prepare, bool must_agree = false);

// Whether any counts have disagreed.
bool Disagreed();

void RegisterKernels();
void RegisterMatchers();
void RegisterScaling();
void RegisterMinimization();
// On generated logs; or, given patterns, on `text`, which outlives the run.
void RegisterEngines();
void RegisterEngines(const std::vector<std::string>& patterns, std::string_view text);

}  // namespace criba::bench
