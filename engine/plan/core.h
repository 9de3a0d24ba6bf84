// The core of a pattern: what is left to find when it matters only whether a text has a match.
//
// Optional parts at either end decide only where a match starts or stops. So the core of
// `(?:[a-z]+\.)+com/\S*` is `[a-z]\.com/`, which a sieve can find with no matcher at all.
#pragma once

#include "engine/syntax/expr.h"

namespace criba::detail {

// Every match of `root` holds a match of the result, and each of those is a match of `root`. It is
// `root` itself if nothing can go.
NodeId CoreOf(Expr& expr, NodeId root);

}  // namespace criba::detail
