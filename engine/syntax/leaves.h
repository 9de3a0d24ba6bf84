// What one character of a pattern, or one class, becomes in the tree once its case is resolved.
#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>

#include "engine/syntax/classes.h"
#include "engine/syntax/expr.h"

namespace criba::detail {

// A kClass node; or with kText set, the one character that the class holds.
using Leaf = uint32_t;
inline constexpr uint32_t kText = 1U << 31;

// Adds the nodes to an Expr, and folds the case of each character only once.
class Leaves {
 public:
  explicit Leaves(Expr& expr) : expr_(expr) {}

  Leaf Of(CharSet set);
  Leaf Of(Char c, CharMode mode);

  Leaf OfCaselessAscii(Char c, bool unicode) {
    Leaf& known = caseless_ascii_[unicode ? 1 : 0][c];
    if (known == 0) known = FoldAscii(c, unicode) + 1;
    return known - 1;
  }

 private:
  Leaf FoldAscii(Char c, bool unicode);

  Expr& expr_;
  // One more than the Leaf of each character met with case ignored; then the same with Unicode.
  std::array<std::array<Leaf, 128>, 2> caseless_ascii_{};
  // The Leaves of raw bytes, and of characters beyond ASCII with their case ignored.
  std::unordered_map<Char, Leaf> others_;
};

}  // namespace criba::detail
