// The library's own way into the private parts of the public classes.
#pragma once

#include <criba/regex.h>

#include <memory>
#include <string_view>
#include <vector>

#include "engine/syntax/expr.h"

namespace criba::detail {

struct Access {
  // The Regex for a finished tree, which holds no kAnd and no kNot.
  static Regex MakeRegex(Expr expr, const Options& options);

  static const Compiled& CompiledOf(const Regex& regex) { return *regex.compiled_; }

  static std::vector<Span>& SpansOf(Groups& groups) { return groups.spans_; }
  // Says what the spans are of.
  static void Describe(Groups& groups, const std::shared_ptr<const GroupNames>& names,
                       std::string_view text, size_t pattern) {
    if (groups.names_ != names) groups.names_ = names;
    groups.text_ = text;
    groups.pattern_ = pattern;
  }
  static void SetPattern(Groups& groups, size_t pattern) { groups.pattern_ = pattern; }

  template <class T>
  static Matches<T> Iterate(const Compiled& compiled, const Input& input);
  template <class T>
  static void Begin(const Compiled& compiled, const Input& input, Matches<T>& matches);
};

}  // namespace criba::detail
