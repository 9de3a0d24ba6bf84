// Rows of cells as lines of text, in aligned columns.
#pragma once

#include <string>
#include <vector>

namespace criba::detail::automata {

using Grid = std::vector<std::vector<std::string>>;
std::string SpellGrid(const Grid& grid);

}  // namespace criba::detail::automata
