// Kernels on runs and counts of bytes. Part of targets.cc.

size_t CountByte(std::string_view text, uint8_t byte) {
  const Bytes d;
  const size_t lanes = hn::Lanes(d);
  const uint8_t* p = DataOf(text);
  size_t count = 0;
  size_t at = 0;
#if HWY_TARGET != HWY_SCALAR
  const auto wanted = hn::Set(d, byte);
  const auto hits = [&](size_t i) HWY_ATTR {
    return hn::VecFromMask(d, hn::Eq(hn::LoadU(d, p + i), wanted));
  };
  while (at + 2 * lanes <= text.size()) {
    // A hit is -1. No lane can overflow in 127 rounds of two.
    const size_t rounds = std::min<size_t>(127, (text.size() - at) / (2 * lanes));
    auto sums = hn::Zero(d);
    for (size_t i = 0; i < rounds; ++i, at += 2 * lanes) {
      sums = hn::Sub(sums, hn::Add(hits(at), hits(at + lanes)));
    }
    count += hn::GetLane(hn::SumOfLanes(hn::Repartition<uint64_t, Bytes>(), hn::SumsOf8(sums)));
  }
#endif
  for (; at + lanes <= text.size(); at += lanes) {
    count += hn::CountTrue(d, hn::Eq(hn::LoadU(d, p + at), hn::Set(d, byte)));
  }
  for (; at < text.size(); ++at) count += p[at] == byte ? 1 : 0;
  return count;
}

// How many bits Strangers() gives for each byte. NEON narrows a mask to nibbles in one instruction.
constexpr size_t kBitsPerByte = HWY_TARGET == HWY_NEON ? 4 : 1;

// The bytes of the vector at `p` that are not members.
template <class D>
HWY_INLINE uint64_t Strangers(D d, const ByteClass& members, const uint8_t* p) {
  const auto mask = Members(d, members.rows, hn::LoadU(d, p));
#if HWY_TARGET == HWY_NEON
  return ~vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(mask.raw), 4)), 0);
#else
  if (HWY_HAVE_SCALABLE && hn::AllTrue(d, mask)) return 0;
  return BitsOf(d, mask) ^ LowBits(hn::Lanes(d));
#endif
}

// For a text of one vector or more. The last vector overlaps the one before it.
template <class D>
HWY_INLINE size_t SkipVectors(D d, const ByteClass& members, std::string_view text, size_t from) {
  const size_t last = text.size() - hn::Lanes(d);
  while (from < text.size()) {
    const size_t at = std::min(from, last);
    const uint64_t bits = Strangers(d, members, DataOf(text) + at) >> (from - at) * kBitsPerByte;
    if (bits != 0) return from + std::countr_zero(bits) / kBitsPerByte;
    from = at + hn::Lanes(d);
  }
  return from;
}

size_t Skip(const ByteClass& members, std::string_view text, size_t from) {
  if (text.size() >= hn::Lanes(Bytes())) return SkipVectors(Bytes(), members, text, from);
  if (text.size() >= hn::Lanes(Bytes16())) return SkipVectors(Bytes16(), members, text, from);
  while (from < text.size() && members.set.Contains(DataOf(text)[from])) ++from;
  return from;
}

template <class D>
HWY_INLINE size_t SkipVectorsBack(D d, const ByteClass& members, const uint8_t* p, size_t floor,
                                  size_t from) {
  while (from > floor) {
    const size_t at = from - std::min(from, hn::Lanes(d));
    const uint64_t bits = Strangers(d, members, p + at) & LowBits((from - at) * kBitsPerByte);
    if (bits != 0) return std::max(floor, at + 1 + (63 - std::countl_zero(bits)) / kBitsPerByte);
    from = at;
  }
  return floor;
}

size_t SkipBack(const ByteClass& members, std::string_view text, size_t floor, size_t from) {
  const uint8_t* p = DataOf(text);
  if (text.size() >= hn::Lanes(Bytes())) return SkipVectorsBack(Bytes(), members, p, floor, from);
  if (text.size() >= hn::Lanes(Bytes16())) {
    return SkipVectorsBack(Bytes16(), members, p, floor, from);
  }
  while (from > floor && members.set.Contains(p[from - 1])) --from;
  return from;
}
