// The expected readings are those of GNU grep 3.8.
#include <gtest/gtest.h>

#include "tests/syntax/tree_text.h"

namespace criba::detail {
namespace {

constexpr Options kBasic{.syntax = Syntax::kPosixBasic, .unicode = false};
constexpr Options kExtended{.syntax = Syntax::kPosixExtended, .unicode = false};

TEST(PosixBasic, OperatorsTakeABackslash) {
  ExpectTrees(kBasic, {{"(a|b)+?{1}", "'(a|b)+?{1}'"},
                       {R"(\(a\|b\)\+c\?)", "(cat ({1,} ($1 (or 'a' 'b'))) ({0,1} 'c'))"},
                       {R"(a\{2\}b\{,3\}c\{,\})", "(cat ({2,2} [a]) ({0,3} [b]) ({0,} [c]))"},
                       {"a**", "({0,} ({0,} [a]))"},
                       {R"(\d\n\}\.\0)", "'dn}.0'"}});
}

TEST(PosixBasic, ALeadingRepeatSignIsText) {
  ExpectTrees(kBasic, {{"*a", "'*a'"},
                       {"**", "({0,} [*])"},
                       {"^*", R"((cat \A '*'))"},
                       {R"(\(*\)\|\+)", "(or ($1 '*') '+')"},
                       {R"(\{1\}a)", "'{1}a'"}});
}

TEST(PosixBasic, AnchorsStandOnlyAtTheEndsOfABranch) {
  ExpectTrees(kBasic, {{"^^a$b^$$", R"((cat \A '^a$b^$' \z))"},
                       {R"(\(^a$\)\|^b$\|$)", R"((or ($1 (cat \A 'a' \z)) (cat \A 'b' \z) \z))"},
                       {R"(a\`\'\b\B\<\>)", R"((cat 'a' \A \z a\b a\B a\< a\>))"}});
}

TEST(PosixExtended, ReadsAsGrepDoes) {
  ExpectTrees(kExtended, {{R"(\(a\|b\)\+)", "'(a|b)+'"},
                          {"a+?", "({0,1} ({1,} [a]))"},
                          {"a^b$c", R"((cat 'a' \A 'b' \z 'c'))"},
                          {"*a|{1}b|(+c)", "(or 'a' 'b' ($1 'c'))"},
                          {"^*a", R"((cat ({0,} \A) 'a'))"},
                          {"(a))", "(cat ($1 'a') ')')"},
                          {"(|a)", "($1 (or empty 'a'))"},
                          {"{}a{x}b{1,2", "'{}a{x}b{1,2'"},
                          {"a{,2}", "({0,2} [a])"}});
}

TEST(PosixBrackets, HaveNoEscapesAndNoOperators) {
  ExpectTrees(kExtended, {{R"([\n])", R"([\ n])"},
                          {R"([a\]])", R"((cat [\ a] ']'))"},
                          {"[]-a]", "[]-a]"},
                          {"[--/]", "[--/]"},
                          {"[a&&b[-]", "[& - [ a-b]"},
                          {"[[=a=][.-.]-/[.].]]", "[--/ ] a]"},
                          {"[[:digit:]x-]", "[- 0-9 x]"},
                          {"[::]", "':'"},
                          {"[^a].", "(cat [00-` b-7F raw:80-raw:FF] [00-7F raw:80-raw:FF])"},
                          {R"(\w\s)", "(cat [0-9 A-Z _ a-z] [09-0D 20])"}});
}

TEST(PosixBrackets, NamedClassesFollowUnicode) {
  const Options options{.syntax = Syntax::kPosixExtended};
  EXPECT_TRUE(SetOf("[[:alpha:]]", options).Contains(U'é'));
  EXPECT_TRUE(SetOf("[[:alpha:]]", options).Contains(U'٣'));
  EXPECT_TRUE(SetOf("[[:upper:]]", options).Contains(U'Ж'));
  EXPECT_TRUE(SetOf("[[:punct:]]", options).Contains(U'€'));
  EXPECT_FALSE(SetOf("[[:space:]]", options).Contains(0xA0));
  EXPECT_FALSE(SetOf("\\W", options).Contains(U'é'));
  EXPECT_EQ(Tree("[[:digit:]]", options), "[0-9]");
  for (const std::string name : {"alnum", "alpha", "blank", "cntrl", "digit", "graph", "lower",
                                 "print", "punct", "space", "upper", "xdigit"}) {
    const std::string pattern = "[[:" + name + ":]]";
    EXPECT_EQ(SetOf(pattern, options) & CharSet({{0, 0x7F}}), SetOf(pattern, kExtended)) << name;
  }
}

TEST(PosixBrackets, WithoutCaseUpperAndLowerAreAllLetters) {
  const Options options{.syntax = Syntax::kPosixBasic, .ignore_case = true};
  EXPECT_EQ(SetOf("[[:upper:]]", options), SetOf("[[:alpha:]]", options));
}

TEST(PosixSyntax, MistakesAreRefusedWhereTheyStand) {
  ExpectRefusals(kBasic, {{R"(a\(b)", 1, "never closed"},
                          {R"(a\))", 1, "closes no group"},
                          {R"(a\{1)", 1, "bad repeat"},
                          {R"(a\{x\})", 1, "bad repeat"},
                          {R"(\(a\)\1)", 5, "back-references"}});
  ExpectRefusals(kExtended, {{"(a", 0, "never closed"},
                             {"a{}", 1, "bad repeat"},
                             {"a{1,2,3}", 1, "bad repeat"},
                             {"a{2,1}", 1, "wrong way round"},
                             {"a\\", 1, "ends in a backslash"},
                             {"[]", 0, "never closed"},
                             {"[a-", 0, "never closed"},
                             {"[[:a]", 1, "never closed"},
                             {"[b-a]", 1, "backwards"},
                             {"[a-c-e]", 4, "each end"},
                             {"[[:alpha:]-z]", 10, "each end"},
                             {"[a-[=c=]]", 3, "each end"},
                             {"[[:word:]]", 1, "unknown class name"},
                             {"[[.ab.]]", 1, "collating element"},
                             {"[:space:]", 0, "[[:space:]]"}});
}

}  // namespace
}  // namespace criba::detail
