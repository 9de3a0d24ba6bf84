#include "engine/match/stream_block.h"

#include <algorithm>

namespace criba::detail {
namespace {

constexpr unsigned kHasSpecial = 1;
constexpr unsigned kHasWide = 2;

int SpecialByte(const StreamProgram& program) {
  return program.lines && program.lines->strip_cr ? '\r' : -1;
}

}  // namespace

void StreamBlock::Load(const StreamProgram& program, std::string_view text, size_t begin,
                       size_t end) {
  const kernels::Kernels& simd = kernels::Active();
  const bool utf8 = program.alphabet != nullptr;
  const uint8_t edge = program.lines ? program.lines->terminator : '\n';
  const bool has_before = begin > 0 && !program.lines;
  const bool has_after = end < text.size();
  origin_ = !has_before ? begin : utf8 ? CharStart(text, begin - 1) : begin - 1;
  const size_t limit = !has_after ? end : utf8 ? NextCharBoundary(text, end + 1) : end + 1;
  const std::string_view piece = text.substr(origin_, limit - origin_);

  end_ = end;
  size_ = end - begin;
  mirrored_[0] = edge;
  const unsigned found = simd.mirror(piece, SpecialByte(program), &mirrored_[has_after ? 0 : 1]);
  recoded_ = (found & kHasSpecial) != 0 || (utf8 && (found & kHasWide) != 0);
  if (recoded_) {
    codes_[0] = edge;
    size_t count = Recode(program, piece, has_before ? 0 : 1);
    if (!has_after) {
      codes_[count] = edge;
      positions_[count++] = static_cast<uint16_t>(piece.size());
    }
    simd.mirror({reinterpret_cast<const char*>(codes_.data()), count}, -1, mirrored_.data());
    size_ = count - 2;
  }
  constexpr size_t kGranule = 64 * kernels::kStreamAlignment;
  words_ = (size_ + 1 + kGranule) / kGranule * kernels::kStreamAlignment;
  std::fill(&mirrored_[size_ + (has_before ? 2 : 1)], &mirrored_[64 * words_], edge);
}

// A character becomes one code, and so does a CRLF that ends a line. Stores them from index `n`
// on, and returns the index after the last.
size_t StreamBlock::Recode(const StreamProgram& program, std::string_view text, size_t n) {
  const kernels::Kernels& simd = kernels::Active();
  const int special = SpecialByte(program);
  const Alphabet* alphabet = program.alphabet;
  const uint8_t* wide_codes = program.wide_codes.data();
  for (size_t at = 0; at < text.size();) {
    const size_t plain = simd.copy_plain(text, at, special, &codes_[n], &positions_[n]);
    n += plain;
    at += plain;
    // Words of other scripts are mostly one space apart, which is not worth a vector.
    for (size_t narrow = 0; at < text.size() && narrow < 2; ++n) {
      uint8_t code = ByteAt(text, at);
      positions_[n] = static_cast<uint16_t>(at);
      if (code >= 0x80 && alphabet != nullptr) {
        const Decoded wide = DecodeAt(text, at);
        code = wide_codes[alphabet->SymbolOf(wide.value)];
        at += wide.size;
        narrow = 0;
      } else if (code == special && at + 1 < text.size() && text[at + 1] == '\n') {
        code = '\n';
        at += 2;
        narrow = 2;
      } else {
        ++at;
        ++narrow;
      }
      codes_[n] = code;
    }
  }
  return n;
}

size_t StreamBlock::Search(size_t position) const {
  const uint16_t* first = &positions_[1];
  return size_ - (std::lower_bound(first, first + size_, position - origin_) - first);
}

}  // namespace criba::detail
