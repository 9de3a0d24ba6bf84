#include "engine/match/stream_circuit.h"

#include <algorithm>
#include <bit>
#include <bitset>

namespace criba::detail {
namespace {

using Kind = StreamProgram::Gate::Kind;
constexpr auto kZeros = StreamProgram::kZeros;
constexpr auto kOnes = StreamProgram::kOnes;

// A block at this cost takes about half of the lazy DFA's time.
constexpr size_t kMaxWork = 320;
constexpr uint32_t kMaxShift = 32;

}  // namespace

StreamCircuit::StreamCircuit(const Tree& tree, StreamProgram& program)
    : program_(program), units_(tree.units) {
  program_.gates.resize(StreamProgram::kFirstGate);
  if (program_.lines) edges_.Add(program_.lines->terminator);
  if (program_.alphabet == nullptr) return;
  program_.wide_codes.resize(program_.alphabet->size());
  for (const Symbol symbol : program_.alphabet->WideSymbols()) {
    program_.wide_codes[symbol] = static_cast<uint8_t>(0x80 + wide_units_.size());
    wide_units_.push_back(program_.alphabet->unit(symbol));
  }
  overflowed_ = wide_units_.size() > 0x80;
  wide_units_.resize(std::min<size_t>(wide_units_.size(), 0x80));
}

StreamProgram::Wire StreamCircuit::Add(Gate gate) {
  overflowed_ |= program_.work() > kMaxWork;
  if (overflowed_) return kZeros;
  program_.gates.push_back(gate);
  return static_cast<Wire>(program_.gates.size() - 1);
}

StreamProgram::Wire StreamCircuit::Shared(Gate gate) {
  const auto& gates = program_.gates;
  gate.in_loop = gates[gate.a].in_loop || gates[gate.b].in_loop || gates[gate.c].in_loop;
  const auto [known, is_new] = known_gates_.try_emplace(gate);
  if (is_new) known->second = Add(gate);
  return known->second;
}

StreamProgram::Wire StreamCircuit::ShiftAndOr(Wire a, unsigned shift, Wire b, Wire c) {
  return Shared({Kind::kShiftAndOr, static_cast<uint8_t>(shift), a, b, c});
}

StreamProgram::Wire StreamCircuit::Or(Wire a, Wire b) {
  return a == kZeros || a == b ? b : ShiftAndOr(a, 0, kOnes, b);
}

// Bit j of a class is for the unit after position j, so the unit before it is at bit j + 1.
StreamProgram::Wire StreamCircuit::Before(Wire units, Wire flip) {
  return Shared({Kind::kShiftXor, 1, units, flip});
}

StreamProgram::Wire StreamCircuit::Not(Wire a) { return Shared({Kind::kShiftXor, 0, a, kOnes}); }

StreamProgram::Wire StreamCircuit::Codes(const ByteSet& codes) {
  if (codes.empty()) return kZeros;
  if (const auto known = known_classes_.find(codes); known != known_classes_.end()) {
    return known->second;
  }
  if (const auto known = known_classes_.find(~codes); known != known_classes_.end()) {
    return Not(known->second);
  }
  program_.classes.emplace_back(codes);
  return known_classes_[codes] =
             Add({.kind = Kind::kClass, .a = static_cast<Wire>(program_.classes.size() - 1)});
}

StreamProgram::Wire StreamCircuit::Members(const CharClass& members) {
  ByteSet codes = members.narrow.set;
  for (size_t i = 0; i < wide_units_.size(); ++i) {
    if (members.Contains(wide_units_[i])) codes.Add(static_cast<uint8_t>(0x80 + i));
  }
  // The codes that no unit has may go either way, and a class with all high bytes is cheaper.
  if (members.has_all_wide) codes |= ByteSet::Range(0x80, 0xFF);
  return Codes(codes & ~edges_);
}

StreamProgram::Wire StreamCircuit::Unit(Char unit) {
  const bool wide = unit >= 0x80 && program_.alphabet != nullptr;
  const auto code =
      wide ? program_.wide_codes[program_.alphabet->SymbolOf(unit)] : static_cast<uint8_t>(unit);
  return Codes(ByteSet::Of(code) & ~edges_);
}

ByteSet StreamCircuit::CodesOfSide(Side side) const {
  ByteSet codes;
  for (size_t c = 0; c < 0x80 + wide_units_.size(); ++c) {
    const Char unit = c < 0x80 ? static_cast<Char>(c) : wide_units_[c - 0x80];
    if (units_.AsBefore(unit) == side) codes.Add(static_cast<uint8_t>(c));
  }
  return codes & ~edges_;
}

// `which` counts from \b in the order of Look.
StreamProgram::Wire StreamCircuit::WordLook(int which, const ByteSet& word, const ByteSet& broken) {
  const Wire words = Codes(word);
  const auto others = [&] { return Not(Codes(word | broken)); };
  switch (static_cast<Look>(static_cast<int>(Look::kWordBoundary) + which)) {
    case Look::kWordBoundary:
      return Before(words, words);
    case Look::kNotWordBoundary:
      return ShiftAndOr(Before(words), 0, words, And(Before(others()), others()));
    case Look::kWordStart:
      return And(Before(words, kOnes), words);
    case Look::kWordEnd:
      return And(Before(words), Not(words));
    case Look::kNoWordBefore:
      return Before(Codes(word | broken), kOnes);
    default:
      return others();
  }
}

// Beyond the edges of a text, a block has a line feed; beyond those of a line, the terminator.
StreamProgram::Wire StreamCircuit::Holds(Look look) {
  const int number = static_cast<int>(look);
  if ((Bit(look) & kAsciiWordLooks) != 0) {
    return WordLook(number - static_cast<int>(Look::kAsciiWordBoundary),
                    CodesOfSide(Side::kAsciiWord), {});
  }
  if ((Bit(look) & kUnicodeWordLooks) != 0) {
    return WordLook(number - static_cast<int>(Look::kWordBoundary),
                    CodesOfSide(Side::kAsciiWord) | CodesOfSide(Side::kWideWord),
                    CodesOfSide(Side::kBroken));
  }
  switch (look) {
    case Look::kTextStart:
      return program_.lines ? Before(Codes(edges_)) : StreamProgram::kTextStart;
    case Look::kTextEnd:
      return program_.lines ? Codes(edges_) : StreamProgram::kTextEnd;
    case Look::kLineStart:
      return Before(Codes(edges_ | ByteSet::Of('\n')));
    default:
      return Codes(edges_ | ByteSet::Of('\n'));
  }
}

// The last units of `count` members in a row, for a count from 1 to kMaxShift.
StreamProgram::Wire StreamCircuit::Run(Wire members, uint32_t count) {
  if (count == 1) return members;
  const uint32_t half = std::bit_floor(count - 1);
  const Wire part = Run(members, half);
  return ShiftAndOr(part, count - half, part);
}

StreamProgram::Wire StreamCircuit::Exactly(Wire markers, Wire members, uint32_t count) {
  while (count > 0 && !overflowed_) {
    const uint32_t step = std::min(count, kMaxShift);
    markers = ShiftAndOr(markers, step, Run(members, step));
    count -= step;
  }
  return markers;
}

// Up to p members, and then none or q more, is up to p + q, provided that q is at most p + 1.
StreamProgram::Wire StreamCircuit::AtMost(Wire markers, Wire members, uint32_t count) {
  for (uint32_t done = 0; done < count && !overflowed_;) {
    const uint32_t step = std::min({done + 1, count - done, kMaxShift});
    markers = ShiftAndOr(markers, step, Run(members, step), markers);
    done += step;
  }
  return markers;
}

StreamProgram::Wire StreamCircuit::AtLeast(Wire markers, Wire members, uint32_t count) {
  const Wire some =
      Shared({Kind::kFill, 0, Exactly(markers, members, std::max(count, 1U)), members});
  return count == 0 ? Or(markers, some) : some;
}

StreamProgram::Wire StreamCircuit::LoopVariable(Wire first) {
  return Add({.kind = Kind::kVariable, .a = first, .in_loop = true});
}

StreamProgram::Wire StreamCircuit::Loop(Wire first, Wire body, Wire variable) {
  return Add({Kind::kLoop, 0, first, body, variable, program_.gates[first].in_loop});
}

StreamProgram::Wire StreamCircuit::LineStarts(Wire markers) {
  program_.terminators = Codes(edges_);
  return And(AtLeast(markers, Codes(~edges_), 0), Before(program_.terminators));
}

void StreamCircuit::Finish(Wire result) {
  const std::vector<Gate>& gates = program_.gates;
  const auto end = static_cast<Wire>(gates.size());
  // For each wire, those that it is empty without.
  std::vector<std::bitset<kMaxWork + 1>> needs(gates.size());
  std::vector<bool> has_markers(gates.size());
  has_markers[StreamProgram::kPositions] = true;
  for (Wire wire = StreamProgram::kFirstGate; wire < end; ++wire) {
    const Gate gate = gates[wire];
    if (gate.kind == Kind::kFill || gate.kind == Kind::kLoop) needs[wire] = needs[gate.a];
    if (gate.kind == Kind::kShiftAndOr) needs[wire] = needs[gate.a] | needs[gate.b];
    if (gate.kind == Kind::kShiftAndOr && gate.c != kZeros) needs[wire] &= needs[gate.c];
    needs[wire].set(wire);
    has_markers[wire] = gate.kind != Kind::kClass && (has_markers[gate.a] || has_markers[gate.c]);
  }
  program_.result = result;
  for (Wire wire = StreamProgram::kFirstGate; wire < end; ++wire) {
    if (!needs[result][wire]) continue;
    program_.gates[wire].needed = true;
    program_.checkpoints.push_back({wire, !has_markers[wire]});
  }
}

}  // namespace criba::detail
