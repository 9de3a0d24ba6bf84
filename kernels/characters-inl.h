// Kernels on runs of UTF-8 characters, whose class is known from their first bytes. Part of
// targets.cc.

// Among 64 bytes, those of the members that lie wholly within them.
HWY_INLINE uint64_t CharacterBits(const ByteClass& starts, const uint8_t* p) {
  const uint64_t first = Bits64(IsMember{starts}, p);
  const uint64_t further = BitsWithin(p, 0x80, 0xBF);
  if (further == 0) return first & BitsWithin(p, 0, 0x7F);
  const uint64_t twos = first & BitsWithin(p, 0xC0, 0xDF) & further >> 1;
  const uint64_t threes = first & BitsWithin(p, 0xE0, 0xEF) & further >> 1 & further >> 2;
  return (first & BitsWithin(p, 0, 0x7F)) | twos | twos << 1 | threes | threes << 1 | threes << 2;
}

HWY_NOINLINE CharacterRun SkipCharacters(const ByteClass& starts, std::string_view text,
                                         size_t from) {
  alignas(64) std::array<uint8_t, 64> copy;
  for (size_t count = 0;;) {
    // The last window overlaps the one before it.
    const size_t window = std::min(from, text.size() - std::min<size_t>(text.size(), 64));
    const uint8_t* p = DataOf(text) + window;
    if (text.size() < 64) p = CopyPadded(p, text.size(), copy);
    const size_t shift = (from - window) % 64;
    const size_t size =
        std::min<size_t>(std::countr_one(CharacterBits(starts, p) >> shift), text.size() - from);
    count += std::popcount(~BitsWithin(p, 0x80, 0xBF) >> shift & LowBits(size));
    from += size;
    // One of the last two bytes may only look like a stranger, if it starts a character.
    if (size < 62) return {from, count};
  }
}
