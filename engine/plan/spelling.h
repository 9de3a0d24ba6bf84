// The byte strings that an expression starts with, as a few sequences of byte sets.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/nfa/patterns.h"

namespace criba::detail {

using Factor = std::vector<ByteSet>;

// Every match of what has been appended starts with one of `open` or `closed`, and in the case of
// an open one, is no longer.
class Spelling {
 public:
  Spelling(const Patterns& patterns, size_t max_factors, size_t max_length)
      : patterns_(&patterns), max_factors_(max_factors), max_length_(max_length) {}

  void Append(const ByteSet& set);
  void Append(NodeId node, Repeat repeat);
  // Nothing more is known of what follows.
  void Close();

  [[nodiscard]] size_t size() const { return open.size() + closed.size(); }

  std::vector<Factor> open = {{}};
  std::vector<Factor> closed;
  // Whether the open ones stand for nothing but matches.
  bool exact = true;
  // Whether to spell a class beyond ASCII exactly, at the price of more factors.
  bool precise = false;

 private:
  void Append(NodeId node);
  void AppendClass(const CharClass& members);
  // Appends the choice among `count` parts, where `append(spelling, i)` appends the i-th. Returns
  // false, and changes nothing, if that would make too many factors.
  template <class AppendChoice>
  bool Fork(size_t count, const AppendChoice& append);

  const Patterns* patterns_;
  size_t max_factors_;
  size_t max_length_;
};

}  // namespace criba::detail
