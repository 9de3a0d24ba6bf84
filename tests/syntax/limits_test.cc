#include "engine/syntax/limits.h"

#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "engine/syntax/parse.h"
#include "engine/syntax/utf8.h"
#include "tests/syntax/tree_text.h"

namespace criba::detail {
namespace {

std::string Times(size_t count, std::string_view text) {
  std::string all;
  for (size_t i = 0; i < count; ++i) all += text;
  return all;
}

bool Parses(std::string_view pattern) { return static_cast<bool>(Parse({&pattern, 1}, {})); }

TEST(Limits, NestingIsBounded) {
  EXPECT_TRUE(Parses(Times(kMaxNesting, "(") + Times(kMaxNesting, ")")));
  EXPECT_TRUE(Parses("a" + Times(kMaxNesting, "*")));
  EXPECT_TRUE(Parses(Times(1000, "(a*)*[[a]]")));
  ExpectRefusals({}, {{Times(100'000, "("), 250, "nesting limit of 250"},
                      {Times(100'000, "(?:"), 750, "nesting limit"},
                      {Times(100'000, "["), 250, "nesting limit"},
                      {"[a" + Times(100'000, "--b"), 749, "nesting limit"},
                      {"a" + Times(100'000, "*"), 251, "nesting limit"},
                      {Times(200, "(") + "a" + Times(200, ")*"), 302, "nesting limit"}});
  ExpectRefusals({.syntax = Syntax::kPosixBasic}, {{Times(100'000, "\\("), 500, "nesting limit"}});
  ExpectRefusals({.syntax = Syntax::kBoolean}, {{Times(100'000, "~("), 501, "nesting limit"}});
}

TEST(Limits, CountsAreBounded) {
  EXPECT_TRUE(Parses("a{65535}"));
  EXPECT_TRUE(Parses(Times(kMaxGroups, "()")));
  ExpectRefusals({}, {{"a{65536}", 1, "repeat limit of 65535"},
                      {"a{4294967297,}", 1, "repeat limit"},
                      {"a{1,4294967295}", 1, "repeat limit"},
                      {Times(kMaxGroups + 1, "()"), size_t{2} * kMaxGroups, "group limit"}});
}

TEST(Limits, WhatRepeatsAddIsBounded) {
  for (const char* pattern :
       {R"(\w{300})", ".{0,700}word.{0,900}", "^.{1,2500}", "(a{1000}){1000}"}) {
    EXPECT_TRUE(Parses(pattern)) << pattern;
  }
  EXPECT_TRUE(Parses("(?:" + std::string(2 * kMaxPatternGrowth, 'a') + ")+"));
  ExpectRefusals({}, {{"((a{1000}){1000}){1000}", 17, "compiled size limit"},
                      {"(?:(?:|){2000}){2000,}", 15, "compiled size limit"},
                      {"(?:^{2000}){2000}", 11, "compiled size limit"},
                      {Times(20, "a{60000}"), 137, "compiled size limit"}});
}

TEST(Limits, ASetIsBoundedAsAWhole) {
  const std::vector<std::string_view> large(40, "(?:a{1000}){1000}");
  const Error error = Parse(large, {}).error();
  EXPECT_EQ(error.pattern, 33);
  EXPECT_NE(error.message.find("set's compiled size limit"), std::string::npos);

  const std::string mebibyte(size_t{1} << 20, 'a');
  const std::vector<std::string_view> long_ones(300, mebibyte);
  EXPECT_NE(Parse(long_ones, {}).error().message.find("256 MiB"), std::string::npos);
}

TEST(Limits, LeaveRoomForLargeSets) {
  const std::vector<std::string_view> strings(1'000'000, "evil.example");
  EXPECT_EQ(Parse(strings, {.syntax = Syntax::kFixed})->patterns.size(), strings.size());
  const std::vector<std::string_view> rules(50'000, R"(^\w{3} [ :0-9]{11} .{0,200}x)");
  EXPECT_EQ(Parse(rules, {})->patterns.size(), rules.size());
}

// Whether the tree under `id` has the form that expr.h promises.
bool IsNormal(const Expr& expr, NodeId id) {
  const Op op = expr.op(id);
  if (op == Op::kLiteral) {
    const std::string_view text = expr.text(id);
    for (size_t at = 0; at < text.size(); at += DecodeAt(text, at).size) {
      if (DecodeAt(text, at).value > kMaxScalar) return false;
    }
    return !text.empty();
  }
  if (op == Op::kRepeat || op == Op::kGroup || op == Op::kNot) {
    return expr.child(id) < id && IsNormal(expr, expr.child(id));
  }
  if (op != Op::kConcat && op != Op::kAlternate && op != Op::kAnd) return true;
  for (const NodeId child : expr.children(id)) {
    if (child >= id || expr.op(child) == op || !IsNormal(expr, child)) return false;
  }
  return expr.children(id).size() >= 2;
}

TEST(AnyText, GivesANormalTreeOrAnErrorInsideIt) {
  const std::vector<std::string_view> pieces{
      "a",   "é",  "\xC3", "\xA9", "\\",  "(", "(?:", ")",   "[",    "]",    "^",
      "$",   "-",  "|",    "&",    "~",   "*", "?",   "{",   "}",    "{0}",  "{1}",
      "2",   ",",  ".",    ":",    " ",   "#", "\\Q", "\\E", "\\x",  "\\p",  "\\b",
      "\\d", "[:", "[.",   "(?",   "(?<", ">", "=",   "\r",  "(?i)", "(?x)", "(?-u)"};
  std::mt19937 random(2);
  int parsed = 0;
  for (int round = 0; round < 30'000; ++round) {
    std::string text;
    for (size_t count = random() % 9; count > 0; --count) text += pieces[random() % pieces.size()];
    const Options options{.syntax = static_cast<Syntax>(round % 5), .unicode = round % 2 == 0};
    const std::string_view pattern = text;
    if (const Result<Expr> expr = Parse({&pattern, 1}, options)) {
      ASSERT_TRUE(IsNormal(*expr, expr->patterns[0].root)) << text;
      ++parsed;
    } else {
      ASSERT_LE(expr.error().offset, text.size()) << text;
    }
  }
  EXPECT_GT(parsed, 10'000);
}

}  // namespace
}  // namespace criba::detail
