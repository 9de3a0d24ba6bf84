#include "engine/nfa/tree.h"

#include <utility>

namespace criba::detail {
namespace {

// The simplest encoding that gives the right answers. An empty match may split a character just if
// the options are not for Unicode, so a pattern that can be empty counts as wide or as raw.
Encoding EncodingFor(const Shape& shape, bool unicode) {
  const bool wide = shape.has_wide || (shape.min == 0 && unicode);
  const bool raw = shape.has_raw || (shape.min == 0 && !unicode);
  if (!wide) return Encoding::kBytes;
  return raw ? Encoding::kMixed : Encoding::kUtf8;
}

}  // namespace

Tree::Tree(const Patterns& source, std::vector<Branch> alternatives)
    : patterns(source), branches(std::move(alternatives)) {
  shape.min = kNoLimit;
  shape.starts_text = shape.ends_text = !branches.empty();
  for (const Branch& branch : branches) shape.Merge(ShapeOf(patterns, branch.root));

  const Options& options = patterns.options();
  units = {EncodingFor(shape, options.unicode), options.match_invalid_utf8};
  longest = options.longest && shape.min != shape.max &&
            !(branches.size() == 1 && IsDeterministic(patterns, branches[0].root));
}

}  // namespace criba::detail
