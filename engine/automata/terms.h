// Regular expressions that simplify themselves as they are built, for state elimination.
//
// Equal terms have one number. Each rewrite keeps the words and makes the pattern no harder to
// read: x x* is x+, ε|x is x?, ab|ac is a[bc], (x*y)*x* is (x|y)*.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engine/match/state_table.h"
#include "engine/syntax/expr.h"

namespace criba::detail::automata {

using Term = uint32_t;

class Terms {
 public:
  static constexpr Term kEmptyWord = 0;

  Terms();

  Term Class(const CharSet& set);
  // A named symbol, which is written as its name in parentheses.
  Term Name(const std::string& name);
  Term Concat(std::span<const Term> parts);
  Term Either(Term a, Term b);
  Term Star(Term body);

  // About the length of its pattern, and the depth of its tree.
  [[nodiscard]] size_t size(Term term) const { return nodes_[term].size; }
  [[nodiscard]] size_t depth(Term term) const { return nodes_[term].depth; }
  [[nodiscard]] size_t bytes() const { return 2 * table_.bytes() + nodes_.size() * sizeof(Node); }
  // In the default syntax.
  [[nodiscard]] std::string Spell(Term term) const;

 private:
  enum class Kind : uint8_t { kConcat, kEither, kRepeat, kClass, kName };
  using List = std::vector<Term>;

  struct Node {
    Kind kind = Kind::kConcat;
    List items = {};
    uint32_t min = 1;
    uint32_t max = 1;
    CharSet set = {};
    std::string text = {};  // Of a class or a name.
    bool nullable = false;
    size_t size = 0;
    size_t depth = 0;
  };

  // Any term is some repeat of a body, if only once.
  struct Power {
    Term body;
    uint32_t min;
    uint32_t max;
  };

  Term Intern(Node node);
  Term Join(Kind kind, List items);
  Term Repeat(Power power);
  [[nodiscard]] Power PowerOf(Term term) const;
  [[nodiscard]] bool IsStar(Term term) const;
  // The items of a term of that kind, or else the term itself.
  [[nodiscard]] List ItemsOf(Term term, Kind kind) const;

  // Merges the end of a sequence into one term, if it can.
  bool MergePowers(List& items);
  bool MergeStars(List& items);
  // One term for `a|b` that is simpler than that, or kEmptyWord.
  Term MergeChoices(Term a, Term b);

  [[nodiscard]] std::string SpellPower(Power power) const;

  StateTable table_;
  std::vector<Node> nodes_;
};

}  // namespace criba::detail::automata
