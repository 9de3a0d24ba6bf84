#include "bench/register.h"

#include <exception>
#include <map>
#include <utility>

namespace criba::bench {
namespace {

bool disagreed = false;

bool Agrees(const std::string& name, size_t count) {
  static std::map<std::string, size_t> counts;
  return counts.try_emplace(name.substr(0, name.rfind('/')), count).first->second == count;
}

}  // namespace

void Register(const std::string& name, std::function<Work()> prepare, bool must_agree) {
  // The library calls this several times while it settles on a number of iterations.
  const auto run = [name, prepare = std::move(prepare), must_agree](benchmark::State& state) {
    static std::pair<std::string, Work> prepared;
    try {
      if (prepared.first != name) {
        prepared = {};
        prepared = {name, prepare()};
      }
      const Work& work = prepared.second;
      const size_t count = work.run();
      if (must_agree && !Agrees(name, count)) {
        disagreed = true;
        return state.SkipWithError(("its count differs: " + std::to_string(count)).c_str());
      }
      while (state.KeepRunning()) benchmark::DoNotOptimize(work.run());
      if (work.bytes > 0) {
        state.SetBytesProcessed(state.iterations() * static_cast<int64_t>(work.bytes));
      }
      state.SetLabel(std::to_string(count));
    } catch (const std::exception& error) {
      state.SkipWithError(error.what());
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), run)->UseRealTime()->Unit(benchmark::kMicrosecond);
}

bool Disagreed() { return disagreed; }

}  // namespace criba::bench
