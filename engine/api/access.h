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

  // With `keep_alive`, the range counts as a copy of the Regex. That of a temporary must, since
  // another thread may be about to destroy the last other copy.
  template <class T>
  static Matches<T> Iterate(const Regex& regex, const Input& input, bool keep_alive);
  template <class T>
  static void Begin(const Regex& regex, const Input& input, bool keep_alive, Matches<T>& matches);
};

}  // namespace criba::detail
