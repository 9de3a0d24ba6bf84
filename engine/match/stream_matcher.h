// Runs a StreamProgram on one block of text at a time.
//
// No state passes between blocks. A block of lines ends where a line does. Any other block settles
// only the starts from which no match could reach past its end, and the next block begins there.
//
// Where those are not known, the block is open: every stream has all of its last 64 markers, as if
// whatever gets there could go on to match. It then marks more starts than there are. But a walk
// that ends short of those markers has still found the preferred match, since all the choices that
// it passed over failed even so.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/match/query.h"
#include "engine/match/stream_block.h"
#include "engine/match/stream_program.h"

namespace criba::detail {

class StreamMatcher {
 public:
  explicit StreamMatcher(StreamProgram program);

  [[nodiscard]] size_t block_size() const { return block_size_; }

  // Runs on the block from `from` to `end`, where no match that starts before `settled` could go on
  // past `end`. Returns false if a loop goes round too often.
  bool Load(std::string_view text, size_t from, size_t end, size_t settled);
  // The same for an open block, of more than 64 units.
  bool LoadOpen(std::string_view text, size_t from, size_t end);
  // The same for the whole lines in `size` bytes. Also returns false if there is none.
  bool LoadLines(std::string_view text, size_t from, size_t size);
  [[nodiscard]] bool overworked() const;
  [[nodiscard]] const StreamProgram& program() const { return program_; }
  void Unload() { settled_ = 0; }

  [[nodiscard]] bool open() const { return open_; }
  // The block knows all the matches, or all the lines, that start before this; if it is open, it
  // knows where they may start.
  [[nodiscard]] size_t settled() const { return settled_; }
  // Roughly, the time for each byte of a block like the last, with `remaining` bytes to search.
  [[nodiscard]] Picos cost(size_t remaining) const {
    return remaining >= block_size_ ? cost_ : cost_ + block_cost_ / static_cast<Picos>(remaining);
  }
  // Roughly, the time that a short text of `size` bytes takes in all.
  [[nodiscard]] Picos short_cost(size_t size) const {
    return StreamBlock::ShortWords(size) == 2 ? short_cost_ : short_cost_ * 3 / 2;
  }

  // The first of those starts from `from` on, which is below settled(); or else kNoLimit.
  size_t NextStart(size_t from) {
    if (starts_ == nullptr) return kNoLimit;
    const size_t marker =
        SetBitDownFrom(starts_, from == position_ ? marker_ : block_.MarkerOf(from));
    if (marker == kNoLimit) return kNoLimit;
    marker_ = marker;
    position_ = block_.PositionOf(marker);
    return position_ < settled_ ? position_ : kNoLimit;
  }

  // Each of these is about the start just returned.
  [[nodiscard]] bool can_walk() const { return !program_.walk.empty(); }
  // Returns false if the block is open and cannot tell.
  bool Walk(GroupSpans groups, Outcome& outcome);
  // Where the terminator is, or the CR of a CRLF, or the end of the text.
  [[nodiscard]] size_t LineEnd() const {
    return block_.PositionOf(SetBitDownFrom(streams_[program_.terminators], marker_));
  }

  // Fills `matches` with successive ones from `from` on, of which none can be empty, and moves
  // `from` past them; or to settled(), if it runs out. Stops where Walk cannot tell. Returns how
  // many.
  size_t WalkAll(size_t& from, std::span<Match> matches);

  [[nodiscard]] size_t CountLines() const;

 private:
  using Wire = StreamProgram::Wire;
  // A stream's place, which is preceded by zeros.
  struct alignas(64) Buffer {
    std::array<uint64_t, kernels::kStreamAlignment> zeros{};
    std::array<uint64_t, StreamBlock::kMaxWords> words{};
  };

  // The highest bit from `bit` down that is set in `stream` ^ `flip`, or else kNoLimit.
  static size_t SetBitDownFrom(const uint64_t* stream, size_t bit, uint64_t flip = 0) {
    size_t word = bit / 64;
    uint64_t bits = (stream[word] ^ flip) & ~uint64_t{0} >> (63 - bit % 64);
    while (bits == 0) {
      if (word-- == 0) return kNoLimit;
      bits = stream[word] ^ flip;
    }
    return 64 * word + 63 - std::countl_zero(bits);
  }

  bool Run(std::string_view text, size_t from, size_t end, size_t settled);
  void RunShort();
  void RunLong(size_t bytes);

  // In a long block, gates are evaluated on demand, and an empty stream is always the one of
  // kZeros. So whatever comes after the last marker has died, classes included, is never computed.
  const uint64_t* Value(Wire wire) {
    return values_[wire] != nullptr ? values_[wire] : Evaluate(wire);
  }
  const uint64_t* Result();
  const uint64_t* Evaluate(Wire wire);
  const uint64_t* EvaluateLoop(Wire wire);
  const uint64_t* Opened(Wire wire, bool any);
  const uint64_t* SingleBit(Wire wire, bool present, size_t bit);
  [[nodiscard]] size_t EndOfRun(const StreamProgram::Step& run, size_t marker) const;
  template <bool kOpen>
  size_t WalkMany(size_t& from, std::span<Match> matches);
  template <bool kOpen>
  const StreamProgram::Step* WalkFrom(size_t& marker, GroupSpans groups) const;

  const StreamProgram program_;
  const kernels::Kernels* simd_ = nullptr;
  std::vector<Buffer> buffers_;
  std::vector<const uint64_t*> values_;
  const uint64_t* zeros_;
  std::vector<kernels::ShortCircuit::Stream> short_buffers_;
  std::vector<const uint64_t*> short_values_;
  const uint64_t* const* streams_ = nullptr;  // Those of the two that the block has.
  const uint64_t* starts_ = nullptr;
  Wire last_lacking_ = StreamProgram::kOnes;
  bool at_text_start_ = false;
  bool at_text_end_ = false;
  bool open_ = false;
  size_t settled_ = 0;
  size_t work_ = 0;
  size_t block_size_;
  Picos work_cost_;
  Picos cost_;
  Picos block_cost_;  // Of any block, however small.
  Picos short_cost_;
  // The last position that was looked up, and its marker.
  size_t position_ = 0;
  size_t marker_ = 0;
  StreamBlock block_;
};

}  // namespace criba::detail
