// Sharing the threads among a run's files. A large file gets them all, and small files get one
// each; either way the results come out in the order of the walk.
#pragma once

#include "run/run.h"

namespace criba::command {

void SearchAll(Run& run);

}  // namespace criba::command
