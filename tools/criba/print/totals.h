// What is printed about a whole run, after its last file.
#pragma once

#include <chrono>
#include <string>

#include "io/output.h"
#include "select/query.h"
#include "select/tally.h"

namespace criba::command {

// As "12.3 MB".
std::string FormatBytes(double bytes);

// The results of --count-rules.
void PrintRuleCounts(const Query& query, const Tally& total, Output& out);

// The text of --stats.
std::string DescribeRun(const Query& query, const Tally& total,
                        std::chrono::nanoseconds compile_time,
                        std::chrono::nanoseconds search_time);

}  // namespace criba::command
