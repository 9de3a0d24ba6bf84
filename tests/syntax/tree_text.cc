#include "tests/syntax/tree_text.h"

#include <gtest/gtest.h>

#include <array>
#include <sstream>

#include "engine/syntax/parse.h"

namespace criba::detail {
namespace {

constexpr std::array<std::string_view, kLookCount> kLookNames{
    "\\A",  "\\z",    "^",      "$",   "crlf^", "crlf$", "a\\b", "a\\B",  "a\\<",
    "a\\>", "a<half", "a>half", "\\b", "\\B",   "\\<",   "\\>",  "<half", ">half"};

std::string CharText(Char c) {
  if (c > ' ' && c < 0x7F) return {static_cast<char>(c)};
  std::ostringstream text;
  if (c >= kStrayByte) text << (c >= kRawByte ? "raw:" : "stray:");
  text << std::hex << std::uppercase << (c < 0x10 ? "0" : "") << (c >= kStrayByte ? c & 0xFF : c);
  return text.str();
}

std::string SetText(const CharSet& set) {
  std::string text;
  for (const CharRange range : set.ranges()) {
    text += (text.empty() ? "" : " ") + CharText(range.first);
    if (range.last != range.first) text += "-" + CharText(range.last);
  }
  return "[" + text + "]";
}

std::string NodeText(const Expr& expr, NodeId id) {
  const auto list = [&](std::string text) {
    for (const NodeId child : expr.children(id)) text += " " + NodeText(expr, child);
    return "(" + text + ")";
  };
  const auto around = [&](const std::string& name) {
    return "(" + name + " " + NodeText(expr, expr.child(id)) + ")";
  };
  switch (expr.op(id)) {
    case Op::kEmpty:
      return "empty";
    case Op::kLiteral:
      return "'" + std::string(expr.text(id)) + "'";
    case Op::kClass:
      return SetText(expr.set(id));
    case Op::kLook:
      return std::string(kLookNames.at(static_cast<size_t>(expr.look(id))));
    case Op::kConcat:
      return list("cat");
    case Op::kAlternate:
      return list("or");
    case Op::kAnd:
      return list("and");
    case Op::kRepeat: {
      const Repeat repeat = expr.repeat(id);
      return around("{" + std::to_string(repeat.min) + "," +
                    (repeat.max == kUnbounded ? "" : std::to_string(repeat.max)) +
                    (repeat.greedy ? "}" : "}?"));
    }
    case Op::kGroup:
      return around("$" + std::to_string(expr.group(id)));
    case Op::kNot:
      return around("not");
    default:
      return "graph";
  }
}

}  // namespace

std::string Tree(std::string_view pattern, const Options& options) {
  const Result<Expr> expr = Parse({&pattern, 1}, options);
  if (expr) return NodeText(*expr, expr->patterns[0].root);
  return "error at " + std::to_string(expr.error().offset) + ": " + expr.error().message;
}

CharSet SetOf(std::string_view pattern, const Options& options) {
  const Result<Expr> expr = Parse({&pattern, 1}, options);
  if (expr && expr->op(expr->patterns[0].root) == Op::kClass) {
    return expr->set(expr->patterns[0].root);
  }
  ADD_FAILURE() << pattern << " is no class, but " << Tree(pattern, options);
  return {};
}

void ExpectTrees(const Options& options, std::initializer_list<TreeCase> cases) {
  for (const auto& [pattern, tree] : cases) EXPECT_EQ(Tree(pattern, options), tree) << pattern;
}

void ExpectRefusals(const Options& options, std::initializer_list<RefusalCase> cases) {
  for (const auto& [pattern, offset, words] : cases) {
    const std::string error = Tree(pattern, options).substr(0, 1000);
    SCOPED_TRACE(pattern.substr(0, 80) + " gave " + error);
    EXPECT_TRUE(error.starts_with("error at " + std::to_string(offset) + ":"));
    EXPECT_NE(error.find(words), std::string::npos);
    EXPECT_NE(error.find("; "), std::string::npos) << "There is no advice.";
    EXPECT_LT(error.size(), 256) << "It would not fit in a criba_error.";
  }
}

}  // namespace criba::detail
