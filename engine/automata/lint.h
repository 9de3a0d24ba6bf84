// Finds the rules of a search that add nothing, by comparing the sets of lines that they match.
//
// Deleting every rule that is reported as a duplicate, as covered or as never matching leaves the
// matched lines the same. A rule that matches everything is not said to cover the others.
#pragma once

#include <string_view>
#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

std::vector<fa::Finding> Lint(std::string_view rules, const fa::LintOptions& options,
                              Context& context);

}  // namespace criba::detail::automata
