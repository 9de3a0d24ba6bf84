// criba-fa: finite automata from the command line.
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdio>
#include <exception>
#include <mutex>
#include <new>

#include "arguments.h"
#include "job.h"
#include "verbs.h"

namespace criba::fa_tool {
namespace {

// TBB's threads start one another, and nothing can catch what they throw if the system refuses.
[[noreturn]] void Abandon() {
  static std::mutex first_only;
  first_only.lock();
  RemoveUnfinishedFile();
  std::fputs("criba-fa: out of threads or memory; ask for fewer threads with -j\n", stderr);
  _exit(2);
}

// glibc reserves 64 MiB for each thread's heap, which a limit on address space cannot spare.
void ShareOneHeapIfLimited() {
#ifdef M_ARENA_MAX
  rlimit space{};
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
#endif
}

bool RunVerb(Job& job) {
  const Arguments& arguments = job.arguments();
  if (arguments.verb == nullptr) {
    job.Print(arguments.help ? Help() : "criba-fa " CRIBA_VERSION);
    return true;
  }
  if (arguments.verb->answer != nullptr) return arguments.verb->answer(job);
  job.Print(arguments.verb->build(job));
  return true;
}

}  // namespace
}  // namespace criba::fa_tool

int main(int argc, char** argv) {
  using namespace criba::fa_tool;
  std::set_terminate(Abandon);
  ShareOneHeapIfLimited();
  try {
    Job job(ParseArguments(argc, argv));
    const bool yes = RunVerb(job);
    job.Finish();
    return yes ? 0 : 1;
  } catch (const Failure& failure) {
    std::fprintf(stderr, "criba-fa: %s\n", failure.message.c_str());
  } catch (const std::bad_alloc&) {
    std::fputs("criba-fa: out of memory\n", stderr);
  }
  return 2;
}
