// The tables that cmake/unicode_tables.py makes from the Unicode Character Database at build time.
// They hold no pointers, so they cost nothing until a page of them is read.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "engine/syntax/char_set.h"

namespace criba::detail {

struct NamedSet {
  std::array<char, 40> key;  // As "gc=lu": lower case, without separators, ended by a NUL.
  uint32_t first;            // Its ranges' place in AllRanges().
  uint32_t count;
};

// A character that has other cases. Following `next` visits them all and comes back.
struct CaseLink {
  Char value;
  uint32_t next;  // An index into CaseLinks().
};

std::span<const CharRange> AllRanges();
std::span<const NamedSet> NamedSets();           // Ordered by key.
std::span<const CaseLink> CaseLinks();           // Ordered by value.
std::span<const uint64_t> BasicPlaneWordBits();  // One bit for each character below U+10000.

}  // namespace criba::detail
