// --follow: searching files from their start, and then as they grow, by name, as `tail -F` does.
#pragma once

#include "run/run.h"

namespace criba::command {

// Returns only when -m, -l or -q has all that it needs, or no file can be read any more.
void FollowAll(Run& run);

}  // namespace criba::command
