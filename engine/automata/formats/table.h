// Textbook transition tables: a column for each symbol, a row for each state, → and * as marks.
#pragma once

#include <string_view>

#include "engine/automata/formats/output.h"
#include "engine/automata/grid.h"

namespace criba::detail::automata {

// Finds the delimiter by itself.
Machine ReadTable(std::string_view bytes, Context& context);
// No cell can be taken for a formula, a date or a fraction by a spreadsheet.
void WriteTable(const Machine& machine, char delimiter, const Output& out, Context& context);

// For people to read.
Grid TableOf(const Machine& machine);

}  // namespace criba::detail::automata
