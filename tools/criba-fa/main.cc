// criba-fa: finite automata from the command line.
#include <cstdio>
#include <new>

#include "arguments.h"
#include "job.h"
#include "tools/process_limits.h"
#include "verbs.h"

namespace criba::fa_tool {
namespace {

void Abandon() {
  RemoveUnfinishedFile();
  std::fputs("criba-fa: out of threads or memory; ask for fewer threads with -j\n", stderr);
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
  criba::PrepareForProcessLimits<Abandon>();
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
