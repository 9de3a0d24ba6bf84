// What a run of the backtracker looks for, to pass over the places where it cannot end.
#pragma once

#include "engine/match/backtrack_program.h"
#include "kernels/kernels.h"

namespace criba::detail {

// Short of the end of the window, no match goes on from `address` where this does not stand.
kernels::Signpost SignpostOf(BacktrackProgram::Address address);

}  // namespace criba::detail
