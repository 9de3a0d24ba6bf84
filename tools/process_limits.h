// Running on many cores under a limit on memory or threads, such as `ulimit` or a container sets.
#pragma once

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <exception>

namespace criba {

// Makes threads take little address space if that is limited, and makes a thread that cannot start
// call `kLastWords` and end the process with status 2. It must be called before any thread starts.
template <void (*kLastWords)()>
void PrepareForProcessLimits() {
  // TBB's threads start one another, and what they throw when the system refuses has no catcher.
  std::set_terminate([] {
    static std::atomic_flag exiting;
    while (exiting.test_and_set()) pause();
    kLastWords();
    _exit(2);
  });
#ifdef M_ARENA_MAX
  // glibc would reserve 64 MiB for each thread's heap.
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
#endif
}

}  // namespace criba
