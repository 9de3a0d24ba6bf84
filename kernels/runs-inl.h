// Kernels on runs and counts of bytes. Part of targets.cc.

HWY_INLINE uint64_t BitsOfByte(uint8_t byte, const uint8_t* p) {
  return Bits64([byte](auto d, const uint8_t* at)
                    HWY_ATTR { return hn::Eq(hn::LoadU(d, at), hn::Set(d, byte)); },
                p);
}

// Among `size` aligned bytes, a multiple of 64.
HWY_INLINE size_t CountAligned(uint8_t byte, const uint8_t* p, size_t size) {
  const Bytes d;
  const size_t lanes = hn::Lanes(d);
  const auto hits = [&](size_t at)
                        HWY_ATTR { return hn::Eq(hn::Load(d, p + at), hn::Set(d, byte)); };
  size_t count = 0;
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET <= HWY_AVX3 || HWY_HAVE_SCALABLE
#pragma GCC unroll 4
  for (size_t at = 0; at < size; at += lanes) {
    PrefetchAhead(p + at);
    count += hn::CountTrue(d, hits(at));
  }
#else
  // Here a mask is a vector, in which a hit is -1. No lane can overflow in 127 rounds of two.
  for (size_t at = 0; at < size;) {
    auto sums = hn::Zero(d);
    for (const size_t stop = std::min(size, at + 254 * lanes); at < stop; at += 2 * lanes) {
      sums = hn::Sub(sums,
                     hn::Add(hn::VecFromMask(d, hits(at)), hn::VecFromMask(d, hits(at + lanes))));
    }
    count += hn::GetLane(hn::SumOfLanes(hn::Repartition<uint64_t, Bytes>(), hn::SumsOf8(sums)));
  }
#endif
  return count;
}

size_t CountByte(std::string_view text, uint8_t byte) {
  const uint8_t* p = DataOf(text);
  const size_t size = text.size();
  if (size < 64) return std::count(p, p + size, byte);
  const size_t head = -reinterpret_cast<uintptr_t>(p) % 64;
  const size_t tail = (size - head) % 64;
  return std::popcount(BitsOfByte(byte, p) & LowBits(head)) +
         CountAligned(byte, p + head, size - head - tail) +
         std::popcount(BitsOfByte(byte, p + size - 64) & ~LowBits(64 - tail));
}

// memchr guesses wrong about once for each line. These take no branch within 128 bytes.
size_t FindByte(std::string_view text, size_t from, uint8_t byte) {
  for (; text.size() - from >= 128; from += 128) {
    const uint64_t near = BitsOfByte(byte, DataOf(text) + from);
    const uint64_t far = BitsOfByte(byte, DataOf(text) + from + 64);
    const int first = std::countr_zero(near);
    if ((near | far) != 0) return from + first + (std::countr_zero(far) & -(first / 64));
  }
  return std::min(text.find(static_cast<char>(byte), from), text.size());
}

size_t FindByteBack(std::string_view text, size_t floor, size_t from, uint8_t byte) {
  for (; from > floor && from >= 128; from -= 128) {
    const uint64_t near = BitsOfByte(byte, DataOf(text) + from - 64);
    const uint64_t far = BitsOfByte(byte, DataOf(text) + from - 128);
    const int first = std::countl_zero(near);
    if ((near | far) != 0) {
      return std::max(floor, from - first - (std::countl_zero(far) & -(first / 64)));
    }
  }
  if (from <= floor) return floor;
  const void* found = memrchr(text.data() + floor, byte, from - floor);
  return found == nullptr ? floor : static_cast<const uint8_t*>(found) - DataOf(text) + 1;
}

// The kernels below go over a run of the positions that some test passes: as `test(d, pointer)`, it
// gives the mask of a vector of them, and as `test(pointer)`, it is for one.

struct IsMember {
  template <class D, class Pointer>
  HWY_INLINE hn::Mask<D> operator()(D d, Pointer p) const {
    return Members(d, members.rows, Fetch(d, p));
  }
  bool operator()(const uint8_t* p) const { return members.has[*p]; }

  const ByteClass& members;
};

struct IsOtherByte {
  template <class D, class Pointer>
  HWY_INLINE hn::Mask<D> operator()(D d, Pointer p) const {
    return hn::Not(hn::Eq(Fetch(d, p), hn::Set(d, byte)));
  }
  bool operator()(const uint8_t* p) const { return *p != byte; }

  uint8_t byte;
};

HWY_INLINE bool IsEverything(const ByteClass& members) {
  return members.form == ByteClass::Form::kNone && members.has[0xFF];
}

// Whether a class has just one byte, or all but one.
HWY_INLINE bool IsOneByte(const ByteClass& members, bool inverted) {
  return members.form == ByteClass::Form::kByte && members.has[0xFF] == inverted;
}

HWY_INLINE bool HasPlainBytes(const Signpost& signpost) {
  return IsOneByte(signpost.bytes[0], false) && IsOneByte(signpost.bytes[1], false);
}

template <bool kPlainBytes>
struct LacksSignpost {
  template <class D, class Pointer>
  HWY_INLINE hn::Mask<D> operator()(D d, Pointer p) const {
    return hn::Not(hn::And(Has(d, p, 0), Has(d, p, 1)));
  }
  template <class D, class Pointer>
  [[nodiscard]] HWY_INLINE hn::Mask<D> Has(D d, Pointer p, size_t i) const {
    const auto bytes = Fetch(d, p + sign.offsets[i]);
    return kPlainBytes ? hn::Eq(bytes, hn::Set(d, sign.bytes[i].low))
                       : Members(d, sign.bytes[i].rows, bytes);
  }
  bool operator()(const uint8_t* p) const {
    return !sign.bytes[0].has[p[sign.offsets[0]]] || !sign.bytes[1].has[p[sign.offsets[1]]];
  }

  const Signpost& sign;
};

template <bool kPlainBytes>
struct IsPlainMember {
  template <class D, class Pointer>
  HWY_INLINE hn::Mask<D> operator()(D d, Pointer p) const {
    return hn::And(member(d, p), plain(d, p));
  }
  bool operator()(const uint8_t* p) const { return member(p) && plain(p); }

  IsMember member;
  LacksSignpost<kPlainBytes> plain;
};

// How many bits Failures() gives for each byte. NEON narrows a mask to nibbles in one instruction.
constexpr size_t kBitsPerByte = HWY_TARGET == HWY_NEON ? 4 : 1;

// The positions of the vector at `p` that fail.
template <class D, class Test, class Pointer>
HWY_INLINE uint64_t Failures(D d, const Test& test, Pointer p) {
  const auto mask = test(d, p);
#if HWY_TARGET == HWY_NEON
  return ~vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(mask.raw), 4)), 0);
#else
  if (HWY_HAVE_SCALABLE && hn::AllTrue(d, mask)) return 0;
  return BitsOf(d, mask) ^ LowBits(hn::Lanes(d));
#endif
}

// Once a run has gone on for this many positions, it is tested so many at a time.
constexpr size_t kLongRun = 256;

template <class D, class Test>
HWY_INLINE bool PassesLongRun(D d, const Test& test, const uint8_t* p) {
  auto mask = test(d, p);
#pragma GCC unroll 4
  for (size_t i = hn::Lanes(d); i < kLongRun; i += hn::Lanes(d)) {
    mask = hn::And(mask, test(d, p + i));
  }
  return hn::AllTrue(d, mask);
}

// For `size` positions of one vector or more. The last vector overlaps the one before it.
template <class D, class Test>
HWY_INLINE size_t PassVectors(D d, const Test& test, const uint8_t* p, size_t size, size_t from) {
  const size_t last = size - hn::Lanes(d);
  for (const size_t long_from = from + kLongRun; from < size;) {
    const size_t at = std::min(from, last);
    const uint64_t bits = Failures(d, test, p + at) >> (from - at) * kBitsPerByte;
    if (bits != 0) return from + std::countr_zero(bits) / kBitsPerByte;
    from = at + hn::Lanes(d);
    if (from != long_from) continue;
    while (from + kLongRun <= size && PassesLongRun(d, test, p + from)) from += kLongRun;
  }
  return from;
}

template <class Test>
HWY_INLINE size_t Pass(const Test& test, const uint8_t* p, size_t size, size_t from) {
  if (size >= hn::Lanes(Bytes())) return PassVectors(Bytes(), test, p, size, from);
  if constexpr (kHasPartialLoads) {
    const size_t left = size - std::min(size, from);
    return from +
           std::countr_zero(Failures(Bytes(), test, Partial{p + from, left}) | uint64_t{1} << left);
  }
  if (size >= hn::Lanes(Bytes16())) return PassVectors(Bytes16(), test, p, size, from);
  while (from < size && test(p + from)) ++from;
  return from;
}

template <class D, class Test>
HWY_INLINE size_t PassVectorsBack(D d, const Test& test, const uint8_t* p, size_t floor,
                                  size_t from) {
  for (const size_t long_from = from - kLongRun; from > floor;) {
    const size_t at = from - std::min(from, hn::Lanes(d));
    const uint64_t bits = Failures(d, test, p + at) & LowBits((from - at) * kBitsPerByte);
    if (bits != 0) return std::max(floor, at + 1 + (63 - std::countl_zero(bits)) / kBitsPerByte);
    from = at;
    if (from != long_from) continue;
    while (from >= floor + kLongRun && PassesLongRun(d, test, p + from - kLongRun)) {
      from -= kLongRun;
    }
  }
  return floor;
}

template <class Test>
HWY_INLINE size_t PassBack(const Test& test, const uint8_t* p, size_t size, size_t floor,
                           size_t from) {
  if (size >= hn::Lanes(Bytes())) return PassVectorsBack(Bytes(), test, p, floor, from);
  if constexpr (kHasPartialLoads) {
    const uint64_t bits = Failures(Bytes(), test, Partial{p, from}) & LowBits(from);
    return std::max<size_t>(floor, std::bit_width(bits));
  }
  if (size >= hn::Lanes(Bytes16())) return PassVectorsBack(Bytes16(), test, p, floor, from);
  while (from > floor && test(p + from - 1)) --from;
  return std::max(floor, from);
}

HWY_NOINLINE size_t Skip(const ByteClass& members, std::string_view text, size_t from) {
  if (IsOneByte(members, true)) {
    return Pass(IsOtherByte{members.low}, DataOf(text), text.size(), from);
  }
  if (IsEverything(members)) return std::max(from, text.size());
  return Pass(IsMember{members}, DataOf(text), text.size(), from);
}

size_t SkipBack(const ByteClass& members, std::string_view text, size_t floor, size_t from) {
  if (IsEverything(members)) return floor;
  return PassBack(IsMember{members}, DataOf(text), text.size(), floor, from);
}

// How many positions leave room for the signpost.
HWY_INLINE size_t RoomFor(const Signpost& signpost, std::string_view text) {
  return text.size() - std::min<size_t>(text.size(), signpost.offsets[1]);
}

size_t Seek(const Signpost& signpost, const ByteClass& members, std::string_view text,
            size_t from) {
  const uint8_t* p = DataOf(text);
  const size_t size = RoomFor(signpost, text);
  if (!HasPlainBytes(signpost)) {
    return Pass(IsPlainMember<false>{{members}, {signpost}}, p, size, from);
  }
  return IsEverything(members) ? Pass(LacksSignpost<true>{signpost}, p, size, from)
                               : Pass(IsPlainMember<true>{{members}, {signpost}}, p, size, from);
}

size_t SeekBack(const Signpost& signpost, std::string_view text, size_t floor, size_t from) {
  const size_t size = RoomFor(signpost, text);
  from = std::min(from, size);
  return HasPlainBytes(signpost)
             ? PassBack(LacksSignpost<true>{signpost}, DataOf(text), size, floor, from)
             : PassBack(LacksSignpost<false>{signpost}, DataOf(text), size, floor, from);
}
