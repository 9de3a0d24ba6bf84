// The library's own way into the private parts of the public classes.
#pragma once

#include <criba/regex.h>

#include "engine/syntax/expr.h"

namespace criba::detail {

struct Access {
  // The Regex for a finished tree, which holds no kAnd and no kNot.
  static Regex MakeRegex(Expr expr, const Options& options);
};

}  // namespace criba::detail
