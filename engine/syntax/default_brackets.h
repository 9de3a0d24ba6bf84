// The default syntax's bracketed classes: ranges, escapes, [:names:], nesting, and && -- ~~.
#pragma once

#include "engine/syntax/classes.h"
#include "engine/syntax/cursor.h"
#include "engine/syntax/default_escapes.h"

namespace criba::detail {

// Reads from the [ at the cursor through its ]. What follows the ] has no bearing on the result.
ParsedClass ReadDefaultBrackets(Cursor& in, EscapeMode mode);

}  // namespace criba::detail
