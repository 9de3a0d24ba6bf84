#include "engine/syntax/unicode.h"

#include <gtest/gtest.h>

#include <random>

#include "engine/syntax/unicode_tables.h"
#include "tests/syntax/tree_text.h"

namespace criba::detail {
namespace {

TEST(UnicodeClasses, HoldTheirMembers) {
  struct Case {
    std::string_view pattern;
    Char member;
    Char stranger;
  };
  for (const auto& [pattern, member, stranger] :
       std::initializer_list<Case>{{R"(\w)", 0x200D, U'€'},
                                   {R"(\d)", U'٣', U'²'},
                                   {R"(\s)", 0xA0, 0x200B},
                                   {R"(\pL)", U'夏', '1'},
                                   {R"(\p{LC})", U'ǅ', U'夏'},
                                   {R"(\p{Sc})", '$', 'a'},
                                   {R"(\p{Greek})", U'α', 0x342},
                                   {R"(\p{scx=Greek})", 0x342, 'a'},
                                   {R"(\p{scx=Inherited})", 0x300, 0x342},
                                   {R"(\p{Emoji})", U'😀', 'a'},
                                   {R"(\p{Bidi_M})", '(', 'a'},
                                   {R"(\p{age=2.1})", U'€', U'ẞ'},
                                   {R"(\p{age=V10_0})", 'a', 0x1F970},
                                   {R"(\p{gcb=RI})", 0x1F1E6, 'a'},
                                   {R"(\p{wb=Hebrew_Letter})", U'א', 'a'},
                                   {R"(\p{sb=SContinue})", ',', '.'},
                                   {R"(\p{Any})", kMaxScalar, 0xD800},
                                   {R"(\p{ASCII})", 0x7F, 0x80},
                                   {R"(\p{Assigned})", 0xE000, 0x378},
                                   {R"(\p{C})", 0x378, 0xD800}}) {
    EXPECT_TRUE(SetOf(pattern).Contains(member)) << pattern;
    EXPECT_FALSE(SetOf(pattern).Contains(stranger)) << pattern;
  }
}

TEST(UnicodeClasses, HaveManySpellings) {
  for (const char* same : {R"(\p{uppercase letter})", R"(\p{Is_L-u})", R"(\p{gc:LU})", R"(\P{^Lu})",
                           R"(\p{General_Category = Lu})", R"(\P{gc!=Lu})", R"([^\P{Lu}])"}) {
    EXPECT_EQ(SetOf(same), SetOf(R"(\p{Lu})")) << same;
  }
  EXPECT_EQ(SetOf(R"(\p{Script=Cyrl})"), SetOf(R"(\p{Cyrillic})"));
}

TEST(WordChars, AgreeWithTheirBitTable) {
  for (Char c = 0; c < 0x11000; ++c) ASSERT_EQ(IsWordChar(c), WordChars().Contains(c)) << c;
  EXPECT_FALSE(IsWordChar(kRawByte + 0xE9));
}

TEST(CaseFolding, OfARangeIsThatOfItsMembers) {
  std::mt19937 random(1);
  const auto links = CaseLinks();
  for (int round = 0; round < 200; ++round) {
    const Char first = links[random() % links.size()].value;
    const CharRange range{first, first + static_cast<Char>(random() % 80)};
    CharSet expected{range};
    for (const CaseLink& start : links) {
      if (start.value < range.first || start.value > range.last) continue;
      for (CaseLink l = links[start.next]; l.value != start.value; l = links[l.next]) {
        expected = expected | CharSet{{l.value, l.value}};
      }
    }
    ASSERT_EQ(WithOtherCases({range}), expected) << first;
  }
}

// This is why the parser need not fold them.
TEST(CaseFolding, LeavesPerlClassesAsTheyAre) {
  for (const CharSet* set : {&WordChars(), &DigitChars(), &SpaceChars()}) {
    EXPECT_EQ(WithOtherCases(*set), *set);
  }
}

}  // namespace
}  // namespace criba::detail
