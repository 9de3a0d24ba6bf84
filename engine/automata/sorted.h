// Vectors that stand for sets.
#pragma once

#include <algorithm>
#include <cstddef>

namespace criba::detail::automata {

template <class Vector>
void SortUnique(Vector& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

// Where `value` is, or would be, among sorted values.
template <class Vector, class T>
size_t IndexIn(const Vector& values, const T& value) {
  return std::lower_bound(values.begin(), values.end(), value) - values.begin();
}

}  // namespace criba::detail::automata
