#include <gtest/gtest.h>

#include <vector>

#include "engine/syntax/parse.h"
#include "tests/syntax/tree_text.h"

namespace criba::detail {
namespace {

TEST(DefaultSyntax, OperatorsBindInTheUsualOrder) {
  ExpectTrees({}, {{"", "empty"},
                   {"ab|cd*|", "(or 'ab' (cat 'c' ({0,} [d])) empty)"},
                   {"a(b(c))(?:d|e)+", "(cat 'a' ($1 (cat 'b' ($2 'c'))) ({1,} (or 'd' 'e')))"},
                   {"a|(?:b|c)", "(or 'a' 'b' 'c')"},
                   {"()", "($1 empty)"},
                   {"a&~(b)", "(cat 'a&~' ($1 'b'))"}});
}

TEST(DefaultSyntax, AdjacentTextIsOneLiteral) {
  ExpectTrees({}, {{R"(a\.[b](?:c(?:d))\x65{1}\Q*\E(?s)]})", "'a.bcde*]}'"},
                   {"a(?:b[0-9]c)d", "(cat 'ab' [0-9] 'cd')"},
                   {"(?i)12-_", "'12-_'"}});
}

TEST(DefaultSyntax, ARepeatTakesTheLastAtom) {
  ExpectTrees({}, {{"aé+", "(cat 'a' ({1,} 'é'))"},
                   {"a(?:bc)?d", "(cat 'a' ({0,1} 'bc') 'd')"},
                   {R"(\Qab\E*)", "(cat 'a' ({0,} [b]))"},
                   {"a(?:)*", "'a'"},
                   {"(?i)1a2+", "(cat '1' [A a] ({1,} [2]))"},
                   {"a{2}{3}", "({3,3} ({2,2} [a]))"},
                   {"a++b?+", "(cat ({1,} ({1,} [a])) ({1,} ({0,1} 'b')))"},
                   {"ab{1}*", "(cat 'a' ({0,} [b]))"},
                   {"^*", R"(({0,} \A))"},
                   {"(a){0}(b)", "($2 'b')"}});
}

TEST(DefaultSyntax, RepeatsHaveBoundsAndGreed) {
  ExpectTrees({}, {{"a{2,}", "({2,} [a])"},
                   {"a{,3}", "({0,3} [a])"},
                   {"a{ 2, 3 }?", "({2,3}? [a])"},
                   {"a{\n2\u2003}", "({2,2} [a])"},
                   {"(?x)a{1 0} ? b* ?", "(cat ({10,10}? [a]) ({0,1} ({0,} [b])))"},
                   {"a??", "({0,1}? 'a')"},
                   {"(?U)a*b*?", "(cat ({0,}? [a]) ({0,} [b]))"}});
}

TEST(DefaultSyntax, ABraceThatStartsNoRepeatIsText) {
  ExpectTrees({}, {{"{", "'{'"},
                   {"a{}b{,}c{x}d{1,2,3}e{1", "'a{}b{,}c{x}d{1,2,3}e{1'"},
                   {R"(\b{"a"})", R"((cat \b '{"a"}'))"},
                   {"{+", "({1,} [{])"}});
}

TEST(DefaultSyntax, Assertions) {
  ExpectTrees({}, {{R"(^$\A\z(?m)^$(?R)^$(?-m)$)", R"((cat \A \z \A \z ^ $ crlf^ crlf$ \z))"},
                   {R"(\b\B\<\>\b{start}\b{end})", R"((cat \b \B \< \> \< \>))"},
                   {R"(\b{start-half}\b{end-half})", "(cat <half >half)"},
                   {R"((?-u)\b\B\<\>\b{end-half})", R"((cat a\b a\B a\< a\> a>half))"},
                   {R"(\b{2})", R"(({2,2} \b))"}});
}

TEST(DefaultSyntax, Escapes) {
  ExpectTrees({}, {{R"(\a\f\t\n\r\v\ \/\_\-\\)", "'\a\f\t\n\r\v /_-\\'"},
                   {R"(\x41\xE9\u2603\U0001F600\x{e9}\u{41}\U{000000041})", "'Aé☃😀éAA'"},
                   {R"(\Q[a\)", R"('[a\')"}});
}

TEST(DefaultSyntax, FlagsLastToTheEndOfTheirGroup) {
  ExpectTrees({}, {{"(a(?i)b|c)d", "(cat ($1 (or (cat 'a' [B b]) [C c])) 'd')"},
                   {"(?i:a(?-i)b)c", "(cat [A a] 'bc')"},
                   {"(?x) a b # c\n \\  \\# [ d - e ] {2}\u2003", "(cat 'ab #' ({2,2} [d-e]))"},
                   {"(?x:[ a])[ a]", "(cat 'a' [20 a])"}});
}

TEST(DefaultSyntax, TheDotFollowsItsFlags) {
  ExpectTrees({.unicode = false},
              {{".(?R).(?s).",
                "(cat [00-09 0B-7F raw:80-raw:FF] [00-09 0B-0C 0E-7F raw:80-raw:FF] "
                "[00-7F raw:80-raw:FF])"},
               {"(?us).", "[00-D7FF E000-10FFFF]"}});
}

TEST(DefaultSyntax, Brackets) {
  ExpectTrees({}, {{"[]a]", "[] a]"},
                   {"[--a-c-]", "[- a-c]"},
                   {"[a-c-e]", "[- a-c e]"},
                   {R"([+-[\]^\x00-\t])", "[00-09 +-[ ]-^]"},
                   {"[[:xdigit:][x-z]]", "[0-9 A-F a-f x-z]"},
                   {"[[:^alpha:]&&@-B]", "'@'"},
                   {"[a-z--[aeiou]&&a-f]", "[b-d f]"},
                   {"[a-c~~b-d]", "[a d]"},
                   {"[^a&&b]", "[00-D7FF E000-10FFFF]"},
                   {R"([^\s\S])", "[]"},
                   {R"([\x{D000}-\x{F000}])", "[D000-D7FF E000-F000]"},
                   {"[:a:]", "[: a]"},
                   {"[[:alfa:]]", "[: a f l]"},
                   {"[[:a]]", "[: a]"}});
}

TEST(DefaultSyntax, CaseIsFoldedBeforeNegationAndSetOperations) {
  ExpectTrees({.ignore_case = true}, {{"ks", "(cat [K k 212A] [S s 17F])"},
                                      {"(?-u)ké", "(cat [K k] 'é')"},
                                      {"σ☃", "(cat [3A3 3C2-3C3] '☃')"},
                                      {"[a-c--B]", "[A C a c]"},
                                      {"(?-u)[Y-b]", "[A-B Y-b y-z]"},
                                      {"[^x]", "[00-W Y-w y-D7FF E000-10FFFF]"}});
  EXPECT_TRUE(SetOf(R"((?i)\p{Ll})").Contains('A'));
  EXPECT_FALSE(SetOf(R"((?i)\P{Ll})").Contains('A'));
  EXPECT_FALSE(SetOf("(?i)[[:^lower:]]").Contains('A'));
}

TEST(DefaultSyntax, WithoutUnicodeClassesHoldBytes) {
  ExpectTrees({.unicode = false}, {{R"(\xFFé\x{E9})", "(cat [raw:FF] 'éé')"},
                                   {R"([x-\x81])", "[x-7F raw:80-raw:81]"},
                                   {"[é]", "[raw:A9 raw:C3]"},
                                   {R"([^\x00-\xFF])", "[]"},
                                   {R"(\d\s\w)", "(cat [0-9] [09-0D 20] [0-9 A-Z _ a-z])"},
                                   {R"(\D)", "[00-/ :-7F raw:80-raw:FF]"}});
  ExpectTrees({}, {{R"((?-u:\xFF)\xFF)", "(cat [raw:FF] 'ÿ')"}});
}

TEST(DefaultSyntax, InvalidUtf8InAPatternIsRawBytes) {
  for (const Syntax syntax : {Syntax::kDefault, Syntax::kFixed, Syntax::kPosixBasic,
                              Syntax::kPosixExtended, Syntax::kBoolean}) {
    for (const bool unicode : {false, true}) {
      ExpectTrees({.syntax = syntax, .unicode = unicode}, {{"é\xE9s", "(cat 'é' [raw:E9] 's')"}});
    }
  }
  ExpectTrees({}, {{"[a\xE0-\xE9]", "[a raw:E0-raw:E9]"}});
}

TEST(DefaultSyntax, NegationsTakeInStrayBytesOnRequest) {
  const CharSet strays{{kStrayByte + 0x80, kStrayByte + 0xFF}};
  for (const char* negation : {".", "\\W", "\\S", "\\D", "\\PL", "[^a]", "[[:^alpha:]]"}) {
    EXPECT_EQ(SetOf(negation, {.match_invalid_utf8 = true}), SetOf(negation) | strays) << negation;
    EXPECT_EQ(SetOf(negation) & strays, CharSet()) << negation;
  }
  EXPECT_EQ(SetOf(R"([^\W])", {.match_invalid_utf8 = true}), SetOf(R"(\w)"));
  EXPECT_FALSE(SetOf("[^\xE9]", {.match_invalid_utf8 = true}).Contains(kStrayByte + 0xE9));
}

TEST(DefaultSyntax, GroupsAreCountedAndNamedWithinEachPattern) {
  const std::vector<std::string_view> patterns{"(?<a>(x))(?P<b.c[0]>y)", "z", "(?<é²>)(?<a>)"};
  const Expr expr = *Parse(patterns, {});
  std::string found;
  for (const Pattern& pattern : expr.patterns) found += std::to_string(pattern.group_count);
  for (const auto& [pattern, group, name] : expr.group_names) {
    found += " " + std::to_string(pattern) + std::to_string(group) + name;
  }
  EXPECT_EQ(found, "413 01a 03b.c[0] 21é² 22a");
}

TEST(DefaultSyntax, OnlyASpelledCarriageReturnIsNamed) {
  const std::vector<std::string_view> patterns{
      "a\rb", R"(\r)", R"(\x0D)", R"([\r\n])", R"([\r\n])", R"([^\r])", R"([a[\n-\r]])", "(?i)a\rb",
      "a",    R"(\s)", "(?R).",   "[^a]",      R"([\t-~])", "(?x)a\rb", "[[:space:]]",   "(?mR)$"};
  const Expr expr = *Parse(patterns, {});
  for (size_t i = 0; i < patterns.size(); ++i) {
    EXPECT_EQ(expr.patterns[i].names_cr, i < 8) << patterns[i];
  }
}

TEST(DefaultSyntax, OtherEnginesFeaturesAreRefusedByName) {
  ExpectRefusals({}, {{R"((a)\1)", 3, "back-references"},
                      {R"(\k<a>)", 0, "back-references"},
                      {"(?P=a)", 0, "back-references"},
                      {"a(?=b)", 1, "look-ahead"},
                      {"(?!b)", 0, "look-around"},
                      {"(?<=b)", 0, "look-behind"},
                      {"(?<!b)", 0, "look-behind"},
                      {"(?>a)", 0, "atomic"},
                      {"(?-1)", 0, "recursion"},
                      {"(?(1)a)", 0, "conditionals"},
                      {"(?|a)", 0, "branch reset"},
                      {"(?#a)", 0, "(?x)"},
                      {R"(\0)", 0, "octal"},
                      {R"(a\Z)", 1, R"(write \z)"},
                      {R"(\e)", 0, R"(\x1B)"}});
}

TEST(DefaultSyntax, MistakesAreRefusedWhereTheyStand) {
  ExpectRefusals({}, {{"*", 0, "nothing to repeat"},
                      {"a|+", 2, R"(write \+)"},
                      {"(?:?)", 3, "nothing to repeat"},
                      {"a(?m){1,1}", 5, "nothing to repeat"},
                      {"a{3,2}", 1, "wrong way round"},
                      {"a(b(c)", 1, "never closed"},
                      {"(?i", 0, "never closed"},
                      {"a)", 1, "closes no group"},
                      {"(?)", 2, "flag is missing"},
                      {"(?i-:a)", 4, "flag is missing"},
                      {"(?i-i)", 4, "twice"},
                      {"(?z)", 2, "unknown flag"},
                      {"(?<1>a)", 3, "group name"},
                      {"(?<>a)", 3, "group name"},
                      {"(?<a", 4, "group name"},
                      {"(?<n>a)(?P<n>b)", 11, "earlier group"},
                      {"a[]", 1, "never closed"},
                      {"[a[b]", 0, "never closed"},
                      {"[a-", 0, "never closed"},
                      {"[az-a]", 2, "backwards"},
                      {R"([\w-.])", 1, "end of a range"},
                      {R"([a-\d])", 3, "end of a range"},
                      {"[é-\xFF]", 1, "invalid UTF-8"},
                      {R"([\b])", 1, "assertion"},
                      {"a\\", 1, "ends in a backslash"},
                      {R"(\y)", 0, "unknown escape"},
                      {R"(\x4)", 3, "incomplete"},
                      {R"(\x{})", 3, "incomplete"},
                      {R"(\x{100000041})", 0, "no Unicode character"},
                      {R"(\uD800)", 0, "surrogate"},
                      {R"(\p{Greek)", 0, "incomplete"},
                      {R"(\p{Klingon})", 0, "unknown Unicode class"},
                      {R"(\p{isc})", 0, "unknown Unicode class"},
                      {R"((?-u)\pL)", 5, "needs Unicode"},
                      {R"((?-u)[\u2603])", 6, "holds bytes"},
                      {R"(\b{begin})", 2, "unknown word boundary"}});
}

TEST(FixedSyntax, EveryCharacterStandsForItself) {
  ExpectTrees({.syntax = Syntax::kFixed}, {{"", "empty"}, {R"((a*\E[)", R"('(a*\E[')"}});
  ExpectTrees({.syntax = Syntax::kFixed, .ignore_case = true},
              {{"a.1b2", "(cat [A a] '.1' [B b] '2')"}});
}

TEST(BooleanSyntax, AndBindsBetweenOrAndConcatenation) {
  const Options options{.syntax = Syntax::kBoolean};
  ExpectTrees(options, {{"ab&c&d|e&f|g", "(or (and 'ab' 'c' 'd') (and 'e' 'f') 'g')"},
                        {"a~(b|c)*", "(cat 'a' ({0,} (not (or 'b' 'c'))))"},
                        {"x(a&b)", "(cat 'x' (and 'a' 'b'))"},
                        {"~()&~(?i:a)", "(and (not empty) (not [A a]))"},
                        {R"((a)(?<n>b)~\&\~(c))", "'ab~&~c'"}});
  ExpectRefusals(options, {{"~(?i)a", 1, "needs a pattern"}, {"a&*", 2, "nothing to repeat"}});
}

TEST(BoundaryOptions, SurroundTheWholePattern) {
  ExpectTrees({.whole_words = true}, {{"a|b", "(cat <half (or 'a' 'b') >half)"}});
  ExpectTrees({.unicode = false, .whole_words = true}, {{"a", "(cat a<half 'a' a>half)"}});
  ExpectTrees({.whole_text = true}, {{"a|b", R"((cat \A (or 'a' 'b') \z))"}});
}

}  // namespace
}  // namespace criba::detail
