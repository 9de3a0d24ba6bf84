#include "engine/nfa/char_class.h"

#include <algorithm>

#include "engine/syntax/utf8.h"

namespace criba::detail {
namespace {

bool Covers(const CharSet& set, CharRange range) {
  const auto ranges = set.ranges();
  return std::any_of(ranges.rbegin(), ranges.rbegin() + std::min<ptrdiff_t>(4, std::ssize(ranges)),
                     [&](CharRange r) { return r.first <= range.first && r.last >= range.last; });
}

}  // namespace

uint8_t LeadByte(Char c) {
  const uint32_t size = Utf8Size(c);
  return static_cast<uint8_t>(size == 1 ? c : 0xFF00U >> size | c >> (6 * (size - 1)));
}

ByteSet HighBytes(const CharSet& set, Char base) {
  ByteSet bytes;
  const auto ranges = set.ranges();
  for (auto range = ranges.rbegin(); range != ranges.rend() && range->last >= base + 0x80;
       ++range) {
    if (range->first > base + 0xFF) continue;
    bytes |= ByteSet::Range(std::max(range->first, base + 0x80) - base,
                            std::min(range->last, base + 0xFF) - base);
  }
  return bytes;
}

// Those of `leads` that start only members. After 0xE0 and 0xED, some bytes make no character.
ByteSet CharClass::SureLeads(const ByteSet& leads) const {
  ByteSet sure;
  (leads & ByteSet::Range(0xC2, 0xEF)).ForEach([&](uint8_t lead) {
    const size_t count = lead < 0xE0 ? 1 : 64;
    const size_t block = lead < 0xE0 ? lead & 0x1F : 64 * (lead & 0x0F);
    size_t full = 0;
    while (full < count && full_blocks_[block + full]) ++full;
    if (full == count && lead != 0xE0 && lead != 0xED) sure.Add(lead);
  });
  return sure;
}

CharClass::CharClass(const CharSet& set) : set_(&set) {
  const ByteSet strays = HighBytes(set, kStrayByte);
  ByteSet single = HighBytes(set, kRawByte);
  has_raw = !single.empty();

  ByteSet leads;
  for (const CharRange range : set.ranges()) {
    for (Char c = range.first; c <= range.last && c < small_.size(); ++c) small_[c] = true;
    const size_t end_block = std::min<size_t>((range.last + 1) / 64, full_blocks_.size());
    for (size_t block = (range.first + 63) / 64; block < end_block; ++block) {
      full_blocks_[block] = true;
    }
    if (range.first < 0x80) single |= ByteSet::Range(range.first, std::min<Char>(range.last, 0x7F));
    const Char low = std::max(range.first, kWideScalars.first);
    const Char high = std::min(range.last, kWideScalars.last);
    if (low > high) continue;
    if (leads.empty()) min_size = static_cast<uint8_t>(Utf8Size(low));
    max_size = static_cast<uint8_t>(Utf8Size(high));
    if (leads.empty() || leads.max() != LeadByte(high)) {
      leads |= ByteSet::Range(LeadByte(low), LeadByte(high));
    }
  }
  if (!single.empty() || !strays.empty()) min_size = 1;

  narrow = ByteClass(single);
  first = single | strays | leads;
  bytes = leads.empty() ? first : first | ByteSet::Range(0x80, 0xBF);
  has_wide = !leads.empty() || !strays.empty();
  if (const ByteSet sure = SureLeads(leads); !sure.empty()) {
    sure_bytes = ByteClass((single & ByteSet::Range(0, 0x7F)) | sure | ByteSet::Range(0x80, 0xBF));
  }
  has_all_wide =
      Covers(set, {0x80, 0xD7FF}) && Covers(set, {0xE000, kMaxScalar}) && Covers(set, kStrayBytes);
}

}  // namespace criba::detail
