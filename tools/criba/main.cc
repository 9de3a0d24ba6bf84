// criba: prints the lines that match patterns. docs/command.md describes it.
//
// Includes point down this list of folders.
//   run/       a run's files, shared among threads or followed, and each file's chunks in stages
//   print/     results as text or JSON, and totals
//   select/    the patterns, and the lines and context that they select
//   options/   from the command line to Settings
//   deferred/  shared libraries that are loaded at their first use
//   io/        walking, opening, unpacking and transcoding files; writing
//   settings/  what the command line asks for
//   text/      lines and UTF-8
#include <criba/regex.h>

#include <exception>
#include <new>

#include "io/output.h"
#include "options/arguments.h"
#include "options/help.h"
#include "run/follow.h"
#include "run/run.h"
#include "run/schedule.h"
#include "tools/process_limits.h"

namespace criba::command {
namespace {

void AskForFewerThreads() {
  WriteToStandardError("criba: out of threads or memory; ask for fewer threads with -j\n");
}

int Print(std::string_view text) {
  Output out([] {});
  out.Append(text);
  out.Close();
  return 0;
}

int Main(int argc, char** argv) {
  const Settings settings = ParseArguments(argc, argv);
  if (settings.action == Settings::Action::kHelp) return Print(kHelpText);
  if (settings.action == Settings::Action::kVersion) {
    return Print("criba " + std::string(Version()) + " (SIMD: " + std::string(SimdTarget()) +
                 ")\n");
  }
  PrepareForProcessLimits<AskForFewerThreads>();
  Run run(settings);
  try {
    (settings.follow ? FollowAll : SearchAll)(run);
  } catch (...) {
    run.out().Flush();
    throw;
  }
  return run.Finish();
}

}  // namespace
}  // namespace criba::command

int main(int argc, char** argv) {
  using criba::command::WriteToStandardError;
  try {
    return criba::command::Main(argc, argv);
  } catch (const std::bad_alloc&) {
    WriteToStandardError("criba: out of memory\n");
  } catch (const std::exception& error) {
    const std::string_view message = error.what();
    WriteToStandardError("criba: " + std::string(message) + (message.ends_with('\n') ? "" : "\n"));
  }
  return 2;
}
