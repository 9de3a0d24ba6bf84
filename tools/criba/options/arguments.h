// From the command line and the environment to Settings.
#pragma once

#include "settings/settings.h"

namespace criba::command {

// Throws a Refusal.
Settings ParseArguments(int argc, char** argv);

}  // namespace criba::command
