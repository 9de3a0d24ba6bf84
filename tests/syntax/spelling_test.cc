// The two places where criba writes patterns out: Escape and Error::Show.
#include <criba/regex.h>
#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "tests/syntax/tree_text.h"

namespace criba::detail {
namespace {

TEST(Escape, TouchesOnlyWhatIsSpecial) {
  EXPECT_EQ(Escape("a_é/1.0 (x)\n\xFF\u2028"), R"(a_é/1\.0\ \(x\)\x0A(?-u:\xFF)\x{2028})");
}

TEST(Escape, MeansTheTextInEveryMode) {
  std::vector<std::string> pieces{"é", "\u00A0", "\u0085", "\u2028", "😀", "~(", "\\E"};
  for (int byte = 0; byte < 256; ++byte) pieces.emplace_back(1, static_cast<char>(byte));
  std::mt19937 random(3);
  for (size_t round = 0; round < 2000; ++round) {
    std::string text = pieces[round % pieces.size()];
    for (size_t count = random() % 6; count > 0; --count) text += pieces[random() % pieces.size()];
    const std::string fixed = Tree(text, {.syntax = Syntax::kFixed});
    ASSERT_EQ(Tree(Escape(text)), fixed);
    ASSERT_EQ(Tree("(?x)" + Escape(text), {.unicode = false}), fixed);
    ASSERT_EQ(Tree(Escape(text), {.syntax = Syntax::kBoolean}), fixed);
  }
}

std::string ShownAt(size_t offset, std::string_view source) {
  return Error{0, offset, "why"}.Show(source);
}

TEST(ErrorShow, PutsACaretUnderTheFault) {
  EXPECT_EQ(ShownAt(2, "ab(c"), "why\n    ab(c\n      ^");
  EXPECT_EQ(ShownAt(99, "ab"), "why\n    ab\n      ^");
  EXPECT_EQ(ShownAt(0, ""), "why\n    \n    ^");
}

TEST(ErrorShow, CountsColumnsNotBytes) {
  EXPECT_EQ(ShownAt(8, "é夏e\u0301("), "why\n    é夏e\u0301(\n        ^");
  EXPECT_EQ(ShownAt(2, "aé"), "why\n    aé\n     ^");
  EXPECT_EQ(ShownAt(3, "\t\x1B\xFF("), "why\n     \\x1B\\xFF(\n             ^");
}

TEST(ErrorShow, ShowsOnlyTheLineOfTheFault) {
  EXPECT_EQ(ShownAt(4, "ab\nc(\nd"), "why\n    line 2: c(\n             ^");
}

TEST(ErrorShow, CutsALongPattern) {
  EXPECT_EQ(ShownAt(1000, std::string(1000, 'a') + "(" + std::string(1000, 'b')),
            "why\n    ..." + std::string(60, 'a') + "(" + std::string(29, 'b') + "...\n" +
                std::string(67, ' ') + "^");
}

}  // namespace
}  // namespace criba::detail
