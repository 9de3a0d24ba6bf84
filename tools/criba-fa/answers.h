// The verbs that give no automaton. Each prints its answer, and returns whether that is yes.
#pragma once

#include "job.h"

namespace criba::fa_tool {

bool Run(Job& job);
bool Equivalent(Job& job);
bool Subset(Job& job);
bool Isomorphic(Job& job);
bool Closure(Job& job);
bool ToRegex(Job& job);
bool Info(Job& job);
bool Words(Job& job);
bool Classes(Job& job);
bool Distinguish(Job& job);
bool Pump(Job& job);
bool LowerBound(Job& job);
// Yes if there is no finding.
bool Lint(Job& job);

}  // namespace criba::fa_tool
