#include "engine/syntax/parse.h"

#include <array>
#include <string>
#include <utility>

#include "engine/syntax/cursor.h"
#include "engine/syntax/default_syntax.h"
#include "engine/syntax/limits.h"
#include "engine/syntax/posix_syntax.h"
#include "engine/syntax/tree_builder.h"

namespace criba::detail {
namespace {

void ReadPattern(std::string_view pattern, const Options& options, TreeBuilder& out) {
  const CharMode mode{.unicode = options.unicode,
                      .ignore_case = options.ignore_case,
                      .stray_bytes = options.match_invalid_utf8};
  switch (options.syntax) {
    case Syntax::kFixed:
      return out.AddText(pattern, mode);
    case Syntax::kPosixBasic:
    case Syntax::kPosixExtended:
      return ReadPosixSyntax(pattern, mode, options.syntax == Syntax::kPosixExtended, out);
    case Syntax::kDefault:
    case Syntax::kBoolean:
      return ReadDefaultSyntax(pattern, mode, options.syntax == Syntax::kBoolean, out);
  }
}

NodeId Between(Expr& expr, Look before, NodeId root, Look after) {
  return expr.AddConcat(std::array{expr.AddLook(before), root, expr.AddLook(after)});
}

}  // namespace

Result<Expr> Parse(std::span<const std::string_view> patterns, const Options& options) {
  size_t bytes = 0;
  for (size_t i = 0; i < patterns.size(); ++i) {
    if (patterns[i].size() >= kMaxSetBytes - bytes) {
      return Error{i, 0,
                   "the patterns are past the text size limit of " +
                       std::to_string(kMaxSetBytes >> 20) + " MiB; split them into several sets"};
    }
    bytes += patterns[i].size() + 1;
  }

  Expr expr;
  expr.Reserve(patterns.size(), bytes, options.ignore_case);
  TreeBuilder builder(expr);
  try {
    for (const std::string_view text : patterns) {
      ReadPattern(text, options, builder);
      Pattern pattern = builder.Finish(text.size());
      pattern.root = ApplyBoundaryOptions(expr, pattern.root, options);
      expr.patterns.push_back(pattern);
    }
  } catch (Refusal& refusal) {
    return Error{expr.patterns.size(), refusal.offset, std::move(refusal.message)};
  }
  return expr;
}

NodeId ApplyBoundaryOptions(Expr& expr, NodeId root, const Options& options) {
  // Nothing stands beyond the edges of the text, so this implies whole words.
  if (options.whole_text) return Between(expr, Look::kTextStart, root, Look::kTextEnd);
  if (!options.whole_words) return root;
  return options.unicode ? Between(expr, Look::kNoWordBefore, root, Look::kNoWordAfter)
                         : Between(expr, Look::kAsciiNoWordBefore, root, Look::kAsciiNoWordAfter);
}

}  // namespace criba::detail
