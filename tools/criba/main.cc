// criba: prints the lines that match patterns. docs/command.md describes it.
#include <criba/regex.h>

#include <exception>
#include <new>

#include "arguments.h"
#include "follow.h"
#include "help.h"
#include "output.h"
#include "run.h"
#include "schedule.h"

namespace criba::command {
namespace {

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
