#include "run/schedule.h"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <memory>

namespace criba::command {
namespace {

// Loading TBB and starting threads takes up to this long. A run that has lasted as long is likely
// to go on.
constexpr std::chrono::milliseconds kTimeWorthThreads(8);
constexpr size_t kFilesPerThread = 8;

struct Attempt {
  Entry entry;
  Output held;
  std::optional<Tally> tally;  // Nothing if the entry is yet to be searched.
};

void Deliver(Attempt& attempt, Run& run) {
  if (run.settled()) return;
  if (!attempt.tally) return run.Search(attempt.entry);
  run.out().Take(attempt.held);
  run.Conclude(*attempt.tally);
}

// Searches `next` and the entries after it side by side, until one of them needs Run::Search. That
// has to wait until this pipeline has drained and given up its threads.
void SearchSideBySide(std::optional<Entry>& next, Walk& walk, size_t threads, Run& run) {
  using Pointer = std::shared_ptr<Attempt>;
  std::atomic<bool> draining = false;
  std::atomic<bool> cancelled = false;
  std::vector<Pointer> waiting;
  const auto take = [&](tbb::flow_control& control) -> Pointer {
    if (next && !draining) {
      return std::make_shared<Attempt>(Attempt{*std::exchange(next, walk.Next()), {}, {}});
    }
    control.stop();
    return nullptr;
  };
  const auto search = [&](const Pointer& attempt) {
    attempt->tally = run.TrySearch(attempt->entry, attempt->held, cancelled);
    if (!attempt->tally) attempt->held = {};
    return attempt;
  };
  const auto deliver = [&](const Pointer& attempt) {
    if (waiting.empty() && attempt->tally) {
      Deliver(*attempt, run);
    } else {
      waiting.push_back(attempt);
    }
    cancelled = run.settled();
    draining = cancelled || !waiting.empty();
  };
  tbb::task_arena(static_cast<int>(threads)).execute([&] {
    tbb::parallel_pipeline(
        kFilesPerThread * threads,
        tbb::make_filter<void, Pointer>(tbb::filter_mode::serial_in_order, take) &
            tbb::make_filter<Pointer, Pointer>(tbb::filter_mode::parallel, search) &
            tbb::make_filter<Pointer, void>(tbb::filter_mode::serial_in_order, deliver));
  });
  for (const Pointer& attempt : waiting) Deliver(*attempt, run);
}

// Whether to search side by side from `next` on, having searched alone for `elapsed`.
bool WorthThreads(const Entry& next, Clock::duration elapsed, const Run& run) {
  const Settings& settings = run.settings();
  if (settings.scan.threads == 1 || next.kind != Entry::Kind::kRegular) return false;
  // Tests set the size of a chunk, so as to reach every path with little input.
  if (elapsed >= kTimeWorthThreads || (settings.scan.chunk_size != 0 && run.total().files > 0)) {
    return true;
  }
  // Side by side, a file's results wait for its end, and --explain sees none of its text.
  return !settings.print.line_buffered && !settings.explain && run.IsLargeArchive(next);
}

}  // namespace

void SearchAll(Run& run) {
  const size_t asked = run.settings().scan.threads;
  Walk walk(run.settings().walk);
  std::optional<Entry> next = walk.Next();
  const Stopwatch stopwatch(walk.Peek().has_value());
  while (next && !run.settled()) {
    if (walk.Peek() && WorthThreads(*next, stopwatch.elapsed(), run)) {
      const size_t cores = tbb::this_task_arena::max_concurrency();
      SearchSideBySide(next, walk, asked == 0 ? cores : std::min(asked, cores), run);
    } else {
      run.Search(*next);
      next = walk.Next();
    }
  }
}

}  // namespace criba::command
