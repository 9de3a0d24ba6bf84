#include "engine/match/stream_matcher.h"

#include <algorithm>
#include <cstring>

namespace criba::detail {
namespace {

using Gate = StreamProgram::Gate;
using Step = StreamProgram::Step;

// Past this much work on a block, which only loops can cause, the lazy DFA is faster.
constexpr size_t kMaxWork = 800;
// Recoding a block that is nearly all ASCII, and what each character beyond ASCII adds in 64ths.
constexpr size_t kRecodeWork = 25;
constexpr size_t kWideWork = 6;
constexpr Picos kScalarUnitCost = 4'000;
// Loading a block, in units of work; and what one unit takes for each byte.
constexpr size_t kLoadWork = 11;
constexpr Picos kPicosPerWork = 7;
// The part of that which wider vectors do not save.
constexpr Picos kPicosPerGate = 2;
// Getting to a gate.
constexpr Picos kBlockGateCost = 8'000;
// For a short text: the call, each gate, and what each class adds.
constexpr Picos kShortCallCost = 40'000;
constexpr Picos kShortGateCost = 2'500;
constexpr Picos kShortClassCost = 5'000;
// Those of the first word of each stream.
constexpr size_t kOpenMarkers = 64;

Picos ForThisTarget(Picos cost) { return cost * kernels::Active().relative_time() / 10; }

// The streams of a block should stay in the L1 cache. But with the widest vectors, a gate on half a
// block takes less time than getting to it does.
size_t BlockSizeFor(const StreamProgram& program) {
  const bool whole = program.gates.size() <= 26 || kernels::Active().relative_time() < 10;
  return whole ? StreamBlock::kMaxBytes : StreamBlock::kMaxBytes / 2 - 4;
}

bool IsSet(const uint64_t* stream, size_t bit) { return (stream[bit / 64] >> (bit % 64) & 1) != 0; }

// There is such a bit.
size_t SetBitUpFrom(const uint64_t* stream, size_t bit) {
  size_t word = bit / 64;
  uint64_t bits = stream[word] & ~uint64_t{0} << (bit % 64);
  while (bits == 0) bits = stream[++word];
  return 64 * word + std::countr_zero(bits);
}

}  // namespace

StreamMatcher::StreamMatcher(StreamProgram program)
    : program_(std::move(program)),
      buffers_(program_.gates.size() + 1),
      values_(program_.gates.size()),
      zeros_(buffers_[StreamProgram::kZeros].words.data()),
      short_buffers_(program_.gates.size()),
      block_size_(BlockSizeFor(program_)),
      work_cost_(kPicosPerGate + ForThisTarget(kPicosPerWork - kPicosPerGate)),
      cost_(work_cost_ * static_cast<Picos>(kLoadWork + program_.work() / 2)),
      block_cost_(kBlockGateCost * std::ssize(program_.gates)),
      short_cost_(kShortCallCost + kShortGateCost * std::ssize(program_.gates) +
                  ForThisTarget(kShortClassCost) * std::ssize(program_.classes)) {
  buffers_[StreamProgram::kOnes].words.fill(~uint64_t{0});
  short_buffers_[StreamProgram::kOnes].fill(~uint64_t{0});
  short_values_.reserve(short_buffers_.size());
  for (const auto& buffer : short_buffers_) short_values_.push_back(buffer.data());
}

bool StreamMatcher::LoadLines(std::string_view text, size_t from, size_t size) {
  const std::string_view piece = text.substr(from, size);
  const uint8_t terminator = program_.lines->terminator;
  work_ = 0;
  size_t end = from + piece.size();
  if (end < text.size() || ByteAt(text, end - 1) == terminator) {
    end = kernels::Active().find_byte_back(text, from, end, terminator);
    if (end-- == from) return false;
  }
  return Load(text, from, end, end + 1);
}

bool StreamMatcher::Load(std::string_view text, size_t from, size_t end, size_t settled) {
  open_ = false;
  return Run(text, from, end, settled);
}

bool StreamMatcher::LoadOpen(std::string_view text, size_t from, size_t end) {
  open_ = true;
  if (!Run(text, from, end, end)) return false;
  settled_ = block_.PositionOf(kOpenMarkers);
  return true;
}

inline bool StreamMatcher::Run(std::string_view text, size_t from, size_t end, size_t settled) {
  simd_ = &kernels::Active();
  block_.Load(program_, text, from, end, !program_.lines && !open());
  at_text_start_ = from == 0;
  at_text_end_ = end == text.size();
  position_ = from;
  marker_ = block_.size();
  work_ = 0;
  if (block_.is_short()) {
    RunShort();
  } else {
    RunLong(end - from);
  }
  settled_ = overworked() ? 0 : settled;
  return !overworked();
}

void StreamMatcher::RunShort() {
  using kernels::ShortCircuit;
  const size_t size = block_.size();
  for (size_t i = 0; i < ShortCircuit::kMaxWords; ++i) {
    const uint64_t start = uint64_t{i == size / 64} << (size % 64);
    short_buffers_[StreamProgram::kPositions][i] = (2 * start - 1) & -uint64_t{i <= size / 64};
    short_buffers_[StreamProgram::kTextStart][i] = at_text_start_ ? start : 0;
  }
  short_buffers_[StreamProgram::kTextEnd][0] = at_text_end_ ? 1 : 0;
  const ShortCircuit::End end = simd_->run_circuit(
      {program_.gates, StreamProgram::kFirstGate, program_.classes.data(), short_buffers_.data()},
      block_.bytes(), block_.words());
  streams_ = short_values_.data();
  starts_ = end == ShortCircuit::End::kDone ? streams_[program_.result] : nullptr;
  if (end == ShortCircuit::End::kOverworked) work_ = kMaxWork + 1;
}

void StreamMatcher::RunLong(size_t bytes) {
  streams_ = values_.data();
  std::fill(values_.begin(), values_.end(), nullptr);
  values_[StreamProgram::kZeros] = zeros_;
  values_[StreamProgram::kOnes] = buffers_[StreamProgram::kOnes].words.data();
  auto& positions = buffers_[StreamProgram::kPositions].words;
  const size_t full = block_.size() / 64;
  std::fill_n(positions.begin(), full, ~uint64_t{0});
  positions[full] = ~uint64_t{0} >> (63 - block_.size() % 64);
  std::fill_n(&positions[full] + 1, block_.words() - full - 1, 0);
  values_[StreamProgram::kPositions] = positions.data();

  const uint64_t* starts = Result();
  starts_ = starts == zeros_ ? nullptr : starts;
  const size_t further_bytes = (bytes - block_.size()) * 4096 / (bytes + 1);
  const size_t recode_work = further_bytes == 0 ? 0 : kRecodeWork + further_bytes * kWideWork / 64;
  cost_ =
      work_cost_ * static_cast<Picos>(kLoadWork + work_) +
      kPicosPerWork * static_cast<Picos>(recode_work) +
      kScalarUnitCost * static_cast<Picos>(block_.scalar_units()) / static_cast<Picos>(bytes + 1);
}

// What one block has lacked, the next is likely to lack too, so that is looked for first.
const uint64_t* StreamMatcher::Result() {
  if (Value(last_lacking_) == zeros_) return zeros_;
  for (const auto [wire, stands_alone] : program_.checkpoints) {
    if (Value(wire) != zeros_) continue;
    if (stands_alone) last_lacking_ = wire;
    return zeros_;
  }
  return Value(program_.result);
}

// The stream that has just been written for a wire, and whether it has `any` bit.
inline const uint64_t* StreamMatcher::Opened(Wire wire, bool any) {
  auto& words = buffers_[wire].words;
  if (open()) words[0] = ~uint64_t{0};
  return any || open() ? words.data() : zeros_;
}

const uint64_t* StreamMatcher::SingleBit(Wire wire, bool present, size_t bit) {
  if (!present && !open()) return zeros_;
  auto& words = buffers_[wire].words;
  words.fill(0);
  words[bit / 64] = uint64_t{present} << (bit % 64);
  return Opened(wire, true);
}

const uint64_t* StreamMatcher::Evaluate(Wire wire) {
  const Gate gate = program_.gates[wire];
  const size_t words = block_.words();
  uint64_t* out = buffers_[wire].words.data();
  const auto computed = [&](bool any, size_t work = 1) {
    work_ += work;
    return values_[wire] = Opened(wire, any);
  };
  switch (gate.kind) {
    case Gate::Kind::kClass:
      return computed(simd_->class_stream(program_.classes[gate.a], block_.bytes(), words, out),
                      StreamProgram::kClassWork);
    case Gate::Kind::kShiftAndOr: {
      const uint64_t* c = Value(gate.c);

      const uint64_t* a = Value(gate.a);
      if (a == zeros_ || Value(gate.b) == zeros_) return values_[wire] = c;
      if (gate.b == StreamProgram::kOnes && c == zeros_) return values_[wire] = a;
      return computed(simd_->shift_and_or(a, gate.shift, values_[gate.b], c == zeros_ ? nullptr : c,
                                          words, out));
    }
    case Gate::Kind::kShiftXor: {
      const uint64_t* a = Value(gate.a);
      const uint64_t* b = Value(gate.b);
      return a == zeros_ ? values_[wire] = b
                         : computed(simd_->shift_xor(a, gate.shift, b, words, out));
    }
    case Gate::Kind::kFill: {
      const uint64_t* seeds = Value(gate.a);
      if (seeds == zeros_) return values_[wire] = zeros_;
      return computed(simd_->fill(seeds, Value(gate.b), words, out), 2);
    }
    case Gate::Kind::kLoop:
      return values_[wire] = EvaluateLoop(wire);
    default:
      return values_[wire] = wire == StreamProgram::kTextStart
                                 ? SingleBit(wire, at_text_start_, block_.size())
                                 : SingleBit(wire, at_text_end_, 0);
  }
}

const uint64_t* StreamMatcher::EvaluateLoop(Wire wire) {
  const Gate loop = program_.gates[wire];
  const uint64_t* first = Value(loop.a);
  if (first == zeros_) return zeros_;
  const size_t words = block_.words();
  uint64_t* variable = buffers_[loop.c].words.data();
  uint64_t* grown = buffers_[wire].words.data();
  std::copy_n(first, words, variable);
  while (work_ <= kMaxWork) {
    for (Wire inner = loop.c; inner < wire; ++inner) {
      if (program_.gates[inner].in_loop) values_[inner] = nullptr;
    }
    values_[loop.c] = variable;
    const uint64_t* body = Value(loop.b);
    simd_->shift_and_or(body, 0, values_[StreamProgram::kOnes], first, words, grown);
    if (std::equal(grown, grown + words, variable)) return body;
    std::copy_n(grown, words, variable);
    work_ += 3;
  }
  return zeros_;
}

bool StreamMatcher::overworked() const { return work_ > kMaxWork; }

size_t StreamMatcher::CountLines() const {
  return starts_ == nullptr ? 0 : simd_->count_bits(starts_, block_.words());
}

[[gnu::always_inline]] inline size_t StreamMatcher::EndOfRun(const Step& run, size_t marker) const {
  const uint64_t* rest = streams_[run.rest];
  if (run.kind == Step::Kind::kLazyRun) return SetBitDownFrom(rest, marker - run.min);
  const size_t stranger = SetBitDownFrom(streams_[run.members], marker, ~uint64_t{0});
  const size_t furthest =
      std::max(stranger == kNoLimit ? 0 : stranger, marker - std::min<size_t>(marker, run.max));
  return IsSet(rest, furthest) ? furthest : SetBitUpFrom(rest, furthest);
}

// Moves `marker` from the start of a match to its end, and returns its last step; or else null.
template <bool kOpen>
[[gnu::always_inline]] inline const Step* StreamMatcher::WalkFrom(size_t& marker,
                                                                  GroupSpans groups) const {
  const Step* steps = program_.walk.data();
  const Step* step = steps + program_.first_step;
  for (;;) {
    if (kOpen && marker < kOpenMarkers + step->skip + step->min) return nullptr;
    if (!groups.empty()) {
      for (const Step::Save save : step->saves) {
        SetSlot(groups, save.slot, block_.PositionOf(marker - save.offset));
      }
    }
    marker -= step->skip;
    if (step->kind == Step::Kind::kMatch) return step;
    uint32_t next = step->next;
    if (step->kind == Step::Kind::kChoose) {
      if (!IsSet(streams_[step->rest], marker)) next = step->argument;
    } else if (step->kind != Step::Kind::kGoOn) {
      marker = EndOfRun(*step, marker);
    }
    step = steps + next;
  }
}

bool StreamMatcher::Walk(GroupSpans groups, Outcome& outcome) {
  const size_t start = position_;
  if (!groups.empty()) Unset(groups);
  size_t marker = marker_;
  const Step* last = open_ ? WalkFrom<true>(marker, groups) : WalkFrom<false>(marker, groups);
  if (last == nullptr) return false;
  marker_ = marker;
  outcome.examined = position_ = block_.PositionOf(marker);
  if (!groups.empty()) groups[0] = {start, position_};
  return outcome.Found(start, position_, last->argument);
}

template <bool kOpen>
size_t StreamMatcher::WalkMany(size_t& from, std::span<Match> matches) {
  size_t marker = from == position_ ? marker_ : block_.MarkerOf(from);
  size_t count = 0;
  while (count < matches.size()) {
    size_t next = starts_ == nullptr ? kNoLimit : SetBitDownFrom(starts_, marker);
    const size_t start = next == kNoLimit ? kNoLimit : block_.PositionOf(next);
    if (start >= settled_) {
      from = std::max(settled_, block_.PositionOf(marker));
      return count;
    }
    const Step* last = WalkFrom<kOpen>(next, {});
    if (last == nullptr) break;
    marker = next;
    matches[count++] = {start, block_.PositionOf(marker), last->argument};
  }
  marker_ = marker;
  from = position_ = block_.PositionOf(marker);
  return count;
}

size_t StreamMatcher::WalkAll(size_t& from, std::span<Match> matches) {
  return open_ ? WalkMany<true>(from, matches) : WalkMany<false>(from, matches);
}

}  // namespace criba::detail
