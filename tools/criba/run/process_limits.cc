#include "run/process_limits.h"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <exception>

#include "io/output.h"

namespace criba::command {
namespace {

// TBB's threads start one another, and what they throw when the system refuses has no catcher.
[[noreturn]] void ExitForWantOfThreads() {
  static std::atomic_flag exiting;
  while (exiting.test_and_set()) pause();
  WriteToStandardError("criba: out of threads or memory; ask for fewer threads with -j\n");
  _exit(2);
}

}  // namespace

void PrepareForProcessLimits() {
  std::set_terminate(ExitForWantOfThreads);
#ifdef M_ARENA_MAX
  // glibc would reserve 64 MiB for each thread's heap.
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
#endif
}

}  // namespace criba::command
