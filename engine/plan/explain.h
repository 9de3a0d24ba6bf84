// The parts of a plan in words, each as one line with a heading.
#pragma once

#include <string>

#include "engine/match/stream_program.h"
#include "engine/plan/program.h"
#include "engine/plan/rule_set.h"
#include "engine/plan/scout.h"

namespace criba::detail {

// Null stands for none.
std::string DescribeScout(const Scout* scout);
std::string DescribeStreams(const StreamProgram* streams);

std::string DescribeMatchers(const Program& program);
std::string DescribeRules(const RuleSet& rules);

}  // namespace criba::detail
