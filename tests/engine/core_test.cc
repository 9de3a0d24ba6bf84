// What is left of a pattern when only whether it matches is asked.
#include "engine/plan/core.h"

#include <gtest/gtest.h>

#include <string_view>

#include "engine/nfa/shape.h"
#include "engine/syntax/parse.h"

namespace criba::testing {
namespace {

using namespace detail;

// The least and the greatest size of a match of the core. The planned searches test its meaning.
std::pair<size_t, size_t> SizesOfCore(std::string_view pattern) {
  const Options options = {.unicode = false};
  Expr expr = *Parse({&pattern, 1}, options);
  const NodeId core = CoreOf(expr, expr.patterns[0].root);
  const Shape shape = ShapeOf(Patterns(std::move(expr), options), core);
  return {shape.min, shape.max};
}

TEST(Core, LosesWhatIsOptionalAtEitherEnd) {
  using Sizes = std::pair<size_t, size_t>;
  EXPECT_EQ(SizesOfCore(R"((?:[a-z]+\.)+com/\S*)"), Sizes(6, 6));
  EXPECT_EQ(SizesOfCore("a*(b?)(c+|d{2,9})e{3,}"), Sizes(4, 5));
  EXPECT_EQ(SizesOfCore("(?:a*b){3,}"), Sizes(3, kNoLimit));
  EXPECT_EQ(SizesOfCore("(?:a|)b(?:c*){2}"), Sizes(1, 1));
}

TEST(Core, KeepsWhatAnAssertionGuards) {
  EXPECT_EQ(SizesOfCore(R"(\ba{1,3}b{1,4})"), std::pair(size_t{2}, size_t{4}));
  EXPECT_EQ(SizesOfCore("a{1,3}b{1,4}$"), std::pair(size_t{2}, size_t{5}));
}

}  // namespace
}  // namespace criba::testing
