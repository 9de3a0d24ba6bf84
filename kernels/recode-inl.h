// The kernel that turns UTF-8 into one byte for each character. Part of targets.cc.
//
// It takes 64 bytes at a time. Vectors check them, decode a character at every position and pack
// those that are real; only the look-up of each one's code is scalar.

using Halves = hn::CappedTag<uint16_t, 32>;

// The bytes of those characters of two or three bytes that are valid and lie within the 64.
HWY_INLINE uint64_t ValidWideBytes(const uint8_t* p, uint64_t further) {
  const uint64_t twos = BitsWithin(p, 0xC2, 0xDF) & further >> 1;
  uint64_t threes = BitsWithin(p, 0xE0, 0xEF) & further >> 1 & further >> 2;
  if (threes != 0) {
    // Overlong forms, and surrogates.
    const uint64_t low = BitsWithin(p, 0x80, 0x9F) >> 1;
    threes &= ~((BitsWithin(p, 0xE0, 0xE0) & low) | (BitsWithin(p, 0xED, 0xED) & ~low));
  }
  return twos | twos << 1 | threes | threes << 1 | threes << 2;
}

HWY_INLINE hn::Vec<Halves> PositionsFrom(size_t first) {
  return hn::Add(hn::Set(Halves(), static_cast<uint16_t>(first)), hn::Iota(Halves(), 0));
}

// The characters of up to three bytes that would start at each position.
HWY_INLINE hn::Vec<Halves> DecodeEach(const uint8_t* p) {
  const Halves d;
  const auto load = [&](size_t i) HWY_ATTR {
    return hn::PromoteTo(d, hn::LoadU(hn::Rebind<uint8_t, Halves>(), p + i));
  };
  const auto append = [&](auto high, size_t i) HWY_ATTR {
    return hn::Or(hn::ShiftLeft<6>(high), hn::And(load(i), hn::Set(d, 0x3F)));
  };
  const auto lead = load(0);
  const auto of_two = append(hn::And(lead, hn::Set(d, 0x1F)), 1);
  const auto wide = hn::IfThenElse(hn::TestBit(lead, hn::Set(d, 0x20)), append(of_two, 2), of_two);
  return hn::IfThenElse(hn::TestBit(lead, hn::Set(d, 0x80)), wide, lead);
}

#if HWY_TARGET != HWY_AVX3_DL && HWY_TARGET != HWY_SCALAR
// For each mask of eight 16-bit lanes, the byte shuffle that packs them. With GCC, Highway 1.0's
// own packing copies its table to the stack at every call.
alignas(16) constexpr auto kPackings = [] {
  std::array<std::array<uint16_t, 8>, 256> packings{};
  for (size_t mask = 0; mask < packings.size(); ++mask) {
    for (size_t lane = 0, count = 0; lane < 8; ++lane) {
      if ((mask >> lane & 1) != 0) packings[mask][count++] = 0x100 + 0x202 * lane;
    }
  }
  return packings;
}();
#endif

// Stores the characters that start at the bits of `starts`, and their positions from `first` on.
HWY_INLINE void PackCharacters(const uint8_t* p, size_t first, uint64_t starts, uint16_t* scalars,
                               uint16_t* positions) {
  const Halves d;
  size_t count = 0;
#if HWY_TARGET == HWY_AVX3_DL || HWY_TARGET == HWY_SCALAR
#pragma GCC unroll 2
  for (size_t i = 0; i < 64; i += hn::Lanes(d)) {
    const uint64_t bits = starts >> i & LowBits(hn::Lanes(d));
    const auto* mask = reinterpret_cast<const uint8_t*>(&bits);
    hn::StoreU(hn::CompressBits(DecodeEach(p + i), mask), d, scalars + count);
    hn::StoreU(hn::CompressBits(PositionsFrom(first + i), mask), d, positions + count);
    count += std::popcount(bits);
  }
#else
  alignas(64) std::array<uint16_t, 64> decoded;
#pragma GCC unroll 4
  for (size_t i = 0; i < 64; i += hn::Lanes(d)) hn::Store(DecodeEach(p + i), d, &decoded[i]);
  const hn::CappedTag<uint16_t, 8> d8;
  auto base = hn::Set(d8, static_cast<uint16_t>(first));
#pragma GCC unroll 8
  for (size_t i = 0; i < 64; i += 8, base = hn::Add(base, hn::Set(d8, 8))) {
    const auto bits = static_cast<uint8_t>(starts >> i);
    const auto packing = hn::Load(d8, kPackings[bits].data());
    hn::StoreU(hn::TableLookupBytes(hn::Load(d8, &decoded[i]), packing), d8, scalars + count);
    hn::StoreU(hn::Add(base, hn::ShiftRight<9>(packing)), d8, positions + count);
    count += std::popcount(bits);
  }
#endif
}

size_t Recode(std::string_view text, size_t from, int special, Recoding& recoding) {
  const uint8_t* table = recoding.table;
  uint8_t* codes = recoding.codes;
  uint16_t* positions = recoding.positions;
  size_t count = recoding.count;
  // The last characters, which wait so that one loop with one wrong guess looks up many.
  std::array<uint16_t, 1024> scalars;
  size_t waiting = 0;
  const auto look_up = [&] {
    uint8_t* out = codes + count - waiting;
#pragma GCC unroll 4
    for (size_t i = 0; i < waiting; ++i) out[i] = table[scalars[i]];
    waiting = 0;
  };
  alignas(64) std::array<uint8_t, 128> copy;
  while (from < text.size()) {
    const size_t left = text.size() - from;
    // A character is read as three bytes, whatever its size.
    const uint8_t* p = DataOf(text) + from;
    if (left < 64 + 2) p = CopyPadded(p, left, copy);
    const uint64_t wide = table == nullptr ? 0 : BitsWithin(p, 0x80, 0xFF);
    const uint64_t stops = ~LowBits(left) | (special < 0 ? 0 : BitsWithin(p, special, special));
    if (wide == 0 || waiting + 64 > scalars.size()) look_up();
    size_t size = 0;
    if (wide == 0) {
      std::memcpy(codes + count, p, 64);
#pragma GCC unroll 4
      for (size_t i = 0; i < 64; i += hn::Lanes(Halves())) {
        hn::StoreU(PositionsFrom(from + i), Halves(), positions + count + i);
      }
      size = std::countr_zero(stops);
      count += size;
    } else {
      const uint64_t further = BitsWithin(p, 0x80, 0xBF);
      size = std::countr_zero(stops | (wide & ~ValidWideBytes(p, further)));
      const uint64_t starts = ~further & LowBits(size);
      PackCharacters(p, from, starts, &scalars[waiting], positions + count);
      waiting += std::popcount(starts);
      count += std::popcount(starts);
    }
    from += size;
    // One of the last two bytes may only look like a stop, if it starts a character.
    if (size < 62) break;
  }
  look_up();
  recoding.count = count;
  return from;
}
