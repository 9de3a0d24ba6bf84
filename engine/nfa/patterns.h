// The parsed patterns of one Regex, which all of its automata and sieves are made from.
#pragma once

#include <criba/options.h>

#include <utility>
#include <vector>

#include "engine/nfa/char_class.h"
#include "engine/nfa/lazy.h"
#include "engine/syntax/expr.h"

namespace criba::detail {

class Patterns {
 public:
  Patterns(Expr expr, const Options& options)
      : expr_(std::move(expr)), options_(options), classes_(expr_.set_count()) {}

  [[nodiscard]] const Expr& expr() const { return expr_; }
  [[nodiscard]] const Options& options() const { return options_; }

  // For a kClass node.
  [[nodiscard]] const CharClass& char_class(NodeId id) const {
    return classes_[expr_.set_index(id)].Get([&] { return CharClass(expr_.set(id)); });
  }

 private:
  Expr expr_;
  Options options_;
  std::vector<Lazy<CharClass>> classes_;
};

}  // namespace criba::detail
