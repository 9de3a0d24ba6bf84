// The program that the backtracker runs: the expression with literals and class runs as single
// instructions, and with every choice guarded by the bytes that each of its sides can start with.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <string_view>
#include <vector>

#include "engine/nfa/tree.h"

namespace criba::detail {

class BacktrackProgram {
 public:
  using Address = uint32_t;

  enum class Code : uint8_t {
    kByte,           // `argument`
    kText,           // `text`
    kClass,          // One of `members`.
    kPossessiveRun,  // From `min` to `max` of `members`, where giving any back cannot help.
    kGreedyRun,      // `passable` has the bytes that `next` cannot start with.
    kLazyRun,        // `passable` has the narrow members that `next` cannot start with.
    kLook,           // With the bit `argument`.
    kSave,           // To the slot `argument`.
    kSplit,          // To `next`, or else to `argument`.
    kSwitch,         // To the address that switches[argument] has for the next byte.
    kMatch,          // With the label `argument`.
    kFail,
  };

  struct Instruction {
    Code code = Code::kFail;
    Address next = 0;
    uint32_t argument = 0;
    uint32_t min = 0;
    size_t max = 0;
    const CharClass* members = nullptr;
    const ByteClass* passable = nullptr;
    std::string_view text;
    // Short of the end of the window, no match goes on from here with another byte than these.
    ByteSet first;
  };

  // An address for each byte, and one for the end of the window.
  using Switch = std::array<Address, 257>;

  // Backtracking finds what the Pike VM finds only if no loop can go round on nothing.
  static bool Suits(const Tree& tree);

  BacktrackProgram(const Tree& tree, bool with_groups);

  std::vector<Instruction> code;
  std::vector<Switch> switches;
  Address start = 0;
  Units units;
  ByteClass non_starters;
  // If the program starts with an unbounded run of these, a failure at one of them is a failure at
  // all of their run.
  const CharClass* leading_run = nullptr;

 private:
  class Builder;

  std::deque<ByteClass> byte_classes_;
};

}  // namespace criba::detail
