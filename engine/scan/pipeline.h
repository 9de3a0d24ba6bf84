// Taking the chunks of one input through a list of stages.
//
// A scan alternates between two ways of running. Alone, the calling thread takes one chunk at a
// time through all the stages. Once ThreadPolicy finds the rest worth threads, a TBB pipeline takes
// over. The pipeline drains and hands back whenever the next chunk is a long line or has not
// arrived, or reading leaves the threads idle. So at most one long line is in memory, and nothing
// blocks on the input while there are results to deliver or a stage may yet ask to stop.
#pragma once

#include <criba/chunks.h>

#include "engine/scan/cutter.h"

namespace criba::detail {

CutRules RulesFor(char terminator, const ScanOptions& options);

Result<uint64_t, ScanError> RunStages(Cutter& cutter, const CutRules& rules,
                                      std::span<const Stage> stages, const ScanOptions& options);

}  // namespace criba::detail
