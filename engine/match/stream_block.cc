#include "engine/match/stream_block.h"

#include <algorithm>
#include <numeric>

namespace criba::detail {
namespace {

constexpr unsigned kHasSpecial = 1;
constexpr unsigned kHasWide = 2;

// A call of the recoding kernel takes about as long as this many units take without it.
constexpr size_t kUnitsPerRestart = 5;
// After a call that took fewer bytes than the first of these, the second go without it.
constexpr size_t kFruitfulRun = 8;
constexpr size_t kScalarRun = 48;

int SpecialByte(const StreamProgram& program) {
  return program.lines && program.lines->strip_cr ? '\r' : -1;
}

std::vector<uint8_t> MakeTable(const StreamProgram& program) {
  std::vector<uint8_t> table(0x10000);
  std::iota(table.begin(), table.begin() + 0x80, 0);
  program.alphabet->ForEachRange({0x80, 0xFFFF}, [&](CharRange range, Symbol symbol) {
    std::fill_n(&table[range.first], range.last - range.first + 1, program.wide_codes[symbol]);
  });
  return table;
}

}  // namespace

void StreamBlock::Load(const StreamProgram& program, std::string_view text, size_t begin,
                       size_t end, bool may_be_short) {
  const kernels::Kernels& simd = kernels::Active();
  const bool utf8 = program.alphabet != nullptr;
  const uint8_t edge = program.lines ? program.lines->terminator : '\n';
  const bool has_before = begin > 0 && !program.lines;
  const bool has_after = end < text.size();
  origin_ = !has_before ? begin : utf8 ? CharStart(text, begin - 1) : begin - 1;
  const size_t limit = !has_after ? end : utf8 ? NextCharBoundary(text, end + 1) : end + 1;
  const std::string_view piece = text.substr(origin_, limit - origin_);

  end_ = end;
  scalar_units_ = 0;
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
  if (!has_before) mirrored_[size_ + 1] = edge;
  words_ = ShortWords(size_);
  if (may_be_short && size_ <= kMaxShort) return;
  constexpr size_t kGranule = 64 * kernels::kStreamAlignment;
  words_ = (size_ + 1 + kGranule) / kGranule * kernels::kStreamAlignment;
  std::fill(mirrored_.begin() + size_ + 2, mirrored_.begin() + 64 * words_, edge);
}

// A character becomes one code, and so does a CRLF that ends a line. Stores them from index `n`
// on, and returns the index after the last.
size_t StreamBlock::Recode(const StreamProgram& program, std::string_view text, size_t n) {
  const kernels::Kernels& simd = kernels::Active();
  const int special = SpecialByte(program);
  const Alphabet* alphabet = program.alphabet;
  if (alphabet != nullptr && table_.empty()) table_ = MakeTable(program);
  kernels::Recoding out = {alphabet != nullptr ? table_.data() : nullptr, codes_.data(),
                           positions_.data(), n};
  for (size_t from = 0, at = 0; (at = simd.recode(text, from, special, out)) < text.size();
       from = at) {
    n = out.count;
    // Where the kernel has stopped soon, as in text that is not UTF-8, it is likely to do so again.
    const size_t scalar_end =
        std::min(text.size(), at + (at - from < kFruitfulRun ? kScalarRun : 1));
    do {
      Decoded unit = {ByteAt(text, at), 1};
      if (unit.value >= 0x80 && alphabet != nullptr) {
        unit = DecodeAt(text, at);
        unit.value = program.wide_codes[alphabet->SymbolOf(unit.value)];
      } else if (static_cast<int>(unit.value) == special && text.substr(at + 1, 1) == "\n") {
        unit = {'\n', 2};
      }
      codes_[n] = static_cast<uint8_t>(unit.value);
      positions_[n++] = static_cast<uint16_t>(at);
      at += unit.size;
    } while (at < scalar_end);
    scalar_units_ += n - out.count + kUnitsPerRestart;
    out.count = n;
  }
  return out.count;
}

size_t StreamBlock::Search(size_t position) const {
  const uint16_t* first = &positions_[1];
  return size_ - (std::lower_bound(first, first + size_, position - origin_) - first);
}

}  // namespace criba::detail
