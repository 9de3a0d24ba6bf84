// Builds the gates of a StreamProgram, sharing equal ones: the streams of classes, of runs and of
// assertions, and the operations on markers.
#pragma once

#include <map>
#include <vector>

#include "engine/match/stream_program.h"

namespace criba::detail {

class StreamCircuit {
 public:
  using Wire = StreamProgram::Wire;

  // `program` has its `lines` and its `alphabet` set.
  StreamCircuit(const Tree& tree, StreamProgram& program);

  // Once this is true, the program is of no use, and all further wires are kZeros.
  [[nodiscard]] bool overflowed() const { return overflowed_; }

  // The units that a match may consume as a class or as one unit of a literal.
  Wire Members(const CharClass& members);
  Wire Unit(Char unit);
  // The positions at which an assertion holds.
  Wire Holds(Look look);

  // The markers after exactly `count`, after at most `count`, and after at least `count` members.
  Wire Exactly(Wire markers, Wire members, uint32_t count);
  Wire AtMost(Wire markers, Wire members, uint32_t count);
  Wire AtLeast(Wire markers, Wire members, uint32_t count);

  // The first operand is always evaluated, and so is the place for markers.
  Wire And(Wire a, Wire b) { return ShiftAndOr(a, 0, b); }
  Wire Or(Wire a, Wire b);

  Wire LoopVariable(Wire first);
  Wire Loop(Wire first, Wire body, Wire variable);

  // The starts of the lines that have a marker.
  Wire LineStarts(Wire markers);

  // Sets the program's result and checkpoints.
  void Finish(Wire result);

 private:
  using Gate = StreamProgram::Gate;

  Wire Add(Gate gate);
  Wire Shared(Gate gate);
  Wire ShiftAndOr(Wire a, unsigned shift, Wire b, Wire c = StreamProgram::kZeros);
  Wire Before(Wire units, Wire flip = StreamProgram::kZeros);
  Wire Not(Wire a);
  Wire Codes(const ByteSet& codes);
  Wire Run(Wire members, uint32_t count);
  Wire WordLook(int which, const ByteSet& word, const ByteSet& broken);
  [[nodiscard]] ByteSet CodesOfSide(Side side) const;

  StreamProgram& program_;
  std::vector<Char> wide_units_;  // One for each code from 0x80 up.
  ByteSet edges_;                 // With lines, the terminator.
  Units units_;
  std::map<Gate, Wire> known_gates_;
  std::map<ByteSet, Wire> known_classes_;
  bool overflowed_ = false;
};

}  // namespace criba::detail
