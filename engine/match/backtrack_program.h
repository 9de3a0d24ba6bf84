// The program that the backtracker runs: the expression with literals and class runs as single
// instructions, and with every choice guarded by the bytes that each of its sides can start with.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <forward_list>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/nfa/tree.h"
#include "kernels/kernels.h"

namespace criba::detail {

class BacktrackProgram {
 public:
  struct Instruction;
  using Address = const Instruction*;

  enum class Code : uint8_t {
    kByte,           // `argument`
    kText,           // `text`
    kClass,          // One of `members`.
    kPossessiveRun,  // From `min` to `max` of `members`, where giving any back cannot help.
    kGreedyRun,      // What follows can start only where `signpost` stands.
    kLazyRun,
    kFields,   // Does at once what `fields` stands for, or the first part of that.
    kLook,     // With the bit `argument`.
    kNothing,  // For saves that no other instruction can take on.
    kSplit,    // To `next`, or else to `other`.
    kSwitch,   // To the address that `choices` has for the next byte.
    kMatch,    // With the label `argument`.
    kFail,
  };

  // An address for each byte, and one for the end of the window.
  using Switch = std::array<Address, 257>;

  // A series of instructions with no choice among them, in the form that a kernel takes.
  struct Fields {
    std::vector<kernels::Field> fields;
    std::vector<Address> addresses;  // The instruction of each, and the one after the last.
  };

  struct Instruction {
    Code code = Code::kFail;
    // Each instruction first notes the position in this many `slots`. One is there twice.
    uint8_t saves = 0;
    bool sure_exit = false;  // Of a split: whether `other` leads straight to a match.
    std::array<uint32_t, 2> slots{};
    uint32_t argument = 0;
    Address next = nullptr;
    const CharClass* members = nullptr;
    size_t min = 0;
    size_t max = 0;
    const kernels::Signpost* signpost = nullptr;
    const Fields* fields = nullptr;
    Address other = nullptr;
    const Switch* choices = nullptr;
    std::string_view text;
    // Short of the end of the window, no match goes on from here with another byte than these.
    ByteSet first;
  };

  // Backtracking finds what the Pike VM finds only if no loop can go round on nothing.
  static bool Suits(const Tree& tree);

  BacktrackProgram(const Tree& tree, bool with_groups);
  BacktrackProgram(const BacktrackProgram&) = delete;
  BacktrackProgram& operator=(const BacktrackProgram&) = delete;

  Address start = nullptr;
  Units units;
  ByteClass non_starters;
  // Where a match starts, if that tells more than its first byte does.
  std::optional<kernels::Signpost> signpost;
  // If the program starts with a string, which may be empty, and an unbounded run, as `key.*value`
  // does: a failure at one copy of the string is a failure at all that end within its run.
  std::string_view leading_text;
  const CharClass* leading_run = nullptr;

 private:
  class Builder;

  void GatherFields();
  Fields FieldsFrom(Address address);
  Address ByBytes(Address address);

  std::deque<Instruction> code_;
  std::forward_list<Switch> switches_;
  std::forward_list<kernels::Signpost> signposts_;
  std::forward_list<Fields> fields_;
};

}  // namespace criba::detail
