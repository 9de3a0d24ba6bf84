// A block of text as a StreamProgram reads it: mirrored, with one byte for each unit.
//
// Marker j is the position j units before the end of the block. Byte j is the unit just after that
// position, so bytes 0 and size() + 1 are the neighbours of the block, which only assertions see.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/match/stream_program.h"
#include "kernels/kernels.h"

namespace criba::detail {

class StreamBlock {
 public:
  static constexpr size_t kMaxWords = 128;
  // Two neighbours of up to four bytes must fit too.
  static constexpr size_t kMaxBytes = 64 * kMaxWords - 8;
  static constexpr size_t kMaxShort = 64 * kernels::ShortCircuit::kMaxWords - 2;

  // Of the streams of a short block of `size` units.
  static size_t ShortWords(size_t size) { return size + 2 <= 128 ? 2 : 4; }

  // It serves one program. `begin` and `end` are unit boundaries, at most kMaxBytes apart. With
  // lines, `begin` starts one and `end` is at a terminator or at the end of the text.
  void Load(const StreamProgram& program, std::string_view text, size_t begin, size_t end,
            bool may_be_short);

  [[nodiscard]] const uint8_t* bytes() const { return mirrored_.data(); }
  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] size_t words() const { return words_; }
  // The time that recoding took beyond its kernel, in units that were decoded one by one.
  [[nodiscard]] size_t scalar_units() const { return scalar_units_; }
  // Such a block is for a ShortCircuit. What lies beyond its neighbours is left over from other
  // blocks, and can only mark positions before its start.
  [[nodiscard]] bool is_short() const { return words_ <= kernels::ShortCircuit::kMaxWords; }

  [[nodiscard]] size_t PositionOf(size_t marker) const {
    return recoded_ ? origin_ + positions_[size_ + 1 - marker] : end_ - marker;
  }
  // The marker of the first position from `position` on, which is within the block.
  [[nodiscard]] size_t MarkerOf(size_t position) const {
    return recoded_ ? Search(position) : end_ - position;
  }

 private:
  static constexpr size_t kCapacity = 64 * kMaxWords + 64;

  size_t Recode(const StreamProgram& program, std::string_view text, size_t n);
  [[nodiscard]] size_t Search(size_t position) const;

  alignas(64) std::array<uint8_t, kCapacity> mirrored_{};
  size_t size_ = 0;
  size_t words_ = 0;
  size_t end_ = 0;

  // Where units are not all one byte: their codes in the order of the text, neighbours included,
  // and their positions from origin_.
  bool recoded_ = false;
  size_t scalar_units_ = 0;
  std::vector<uint8_t> table_;  // The code of each character of the Basic Multilingual Plane.
  size_t origin_ = 0;
  std::array<uint8_t, kCapacity> codes_;
  std::array<uint16_t, kCapacity> positions_;
};

}  // namespace criba::detail
