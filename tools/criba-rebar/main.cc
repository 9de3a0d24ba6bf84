// criba-rebar: a runner for the rebar benchmark harness, on the public API and one thread.
#include <criba/regex.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <new>
#include <string>
#include <vector>

#include "job.h"
#include "models.h"

namespace criba::rebar {
namespace {

using Clock = std::chrono::steady_clock;

constexpr const char* kUsage = R"(Usage: criba-rebar < JOB, or criba-rebar --version

Runs one rebar benchmark, and prints "nanoseconds,count" for each iteration.
A job is a series of key:length:value, each followed by a newline.

Keys:   name, model, pattern (once or more), case-insensitive, unicode, haystack,
        max-iters, max-time, max-warmup-iters, max-warmup-time (in nanoseconds)
Models: count, count-spans, count-captures, grep, grep-captures, compile, lines, which
)";

struct Sample {
  uint64_t nanoseconds = 0;
  size_t count = 0;
};

int Fail(const std::string& message) {
  std::fprintf(stderr, "criba-rebar: %s\n", message.c_str());
  return 2;
}

uint64_t NanosecondsSince(Clock::time_point start) {
  return std::chrono::nanoseconds(Clock::now() - start).count();
}

Sample TimeSearch(const Job& job, const Model& model, const Regex& regex) {
  const auto start = Clock::now();
  const size_t count = model(regex, job.haystack);
  return {NanosecondsSince(start), count};
}

Sample TimeCompile(const Job& job, const Model& model) {
  const auto start = Clock::now();
  const Result<Regex> regex = Regex::CompileSet(job.patterns, job.options);
  const uint64_t nanoseconds = NanosecondsSince(start);
  return {nanoseconds, model(*regex, job.haystack)};
}

std::vector<Sample> RunPhase(const Job& job, const Model& model, const Regex& regex,
                             Budget budget) {
  std::vector<Sample> samples;
  const auto start = Clock::now();
  while (samples.size() < budget.iterations) {
    samples.push_back(job.model == "compile" ? TimeCompile(job, model)
                                             : TimeSearch(job, model, regex));
    if (NanosecondsSince(start) >= budget.nanoseconds) break;
  }
  return samples;
}

int Run() {
  std::string input;
  std::array<char, 65536> block;
  while (const size_t size = std::fread(block.data(), 1, block.size(), stdin)) {
    input.append(block.data(), size);
  }
  if (std::ferror(stdin) != 0) return Fail("cannot read the job from standard input");

  const Result<Job, std::string> job = ParseJob(input);
  if (!job) return Fail(job.error());
  const Model model = FindModel(job->model);
  if (!model) return Fail("unknown model '" + std::string(job->model) + "'; --help lists them");
  const Result<Regex> regex = Regex::CompileSet(job->patterns, job->options);
  if (!regex) return Fail(regex.error().Show(job->patterns.at(regex.error().pattern)));

  RunPhase(*job, model, *regex, job->warm_up);
  for (const Sample& sample : RunPhase(*job, model, *regex, job->measured)) {
    std::printf("%ju,%zu\n", uintmax_t{sample.nanoseconds}, sample.count);
  }
  return std::fflush(stdout) == 0 && std::ferror(stdout) == 0 ? 0 : Fail("cannot write results");
}

}  // namespace
}  // namespace criba::rebar

int main(int argc, char** argv) {
  if (argc > 1) {
    const std::string_view flag = argc == 2 ? argv[1] : "";
    if (flag == "--version") return std::puts(std::string(criba::Version()).c_str()) < 0 ? 2 : 0;
    std::fputs(criba::rebar::kUsage, flag == "--help" ? stdout : stderr);
    return flag == "--help" ? 0 : 2;
  }
  try {
    return criba::rebar::Run();
  } catch (const std::bad_alloc&) {
    return criba::rebar::Fail("out of memory");
  }
}
