// What the kernels share: byte shuffles, and the way from vector masks to bits.
// Part of targets.cc, which includes it once for each target.

namespace hn = hwy::HWY_NAMESPACE;

using Bytes = hn::CappedTag<uint8_t, 64>;
using Bytes16 = hn::CappedTag<uint8_t, 16>;
using Words = hn::CappedTag<uint64_t, kStreamAlignment>;

// As measured on whole searches with bit streams, on a Zen 5.
int RelativeTime() {
  const size_t lanes = hn::Lanes(Bytes());
  return lanes >= 64 ? 6 : lanes >= 32 ? 10 : 18;
}

HWY_INLINE const uint8_t* DataOf(std::string_view text) {
  return reinterpret_cast<const uint8_t*>(text.data());
}

// Asks for the text that a scan will soon come to. A prefetch reads nothing and cannot fault.
// From the L3 cache, the lightest scans were 5% faster at this distance than at a quarter of it.
HWY_INLINE void PrefetchAhead(const uint8_t* p) {
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<uintptr_t>(p) + 4096));
}

// The lowest `count` bits, up to all 64.
HWY_INLINE uint64_t LowBits(size_t count) {
  return count >= 64 ? ~uint64_t{0} : (uint64_t{1} << count) - 1;
}

// Whether a load can stop at the end of a text. Then a short text needs no branch on its length.
constexpr bool kHasPartialLoads = !HWY_MEM_OPS_MIGHT_FAULT && HWY_TARGET != HWY_SCALAR;

// On those targets, a pointer from which only `lanes` bytes are read. Other lanes get zeros.
struct Partial {
  Partial operator+(size_t offset) const { return {p + offset, lanes}; }

  const uint8_t* p;
  size_t lanes;
};

template <class D>
HWY_INLINE hn::Vec<D> Fetch(D d, const uint8_t* p) {
  return hn::LoadU(d, p);
}

template <class D>
HWY_INLINE hn::Vec<D> Fetch(D d, Partial from) {
  return hn::MaskedLoad(hn::FirstN(d, from.lanes), d, from.p);
}

// Copies `size` bytes, and fills the rest of `out` with zeros. Returns the copy.
template <size_t kSize>
HWY_INLINE const uint8_t* CopyPadded(const uint8_t* p, size_t size,
                                     std::array<uint8_t, kSize>& out) {
  static_assert(kSize % 64 == 0);
  if constexpr (kHasPartialLoads) {
    const Bytes d;
#pragma GCC unroll 2
    for (size_t at = 0; at < kSize; at += hn::Lanes(d)) {
      const size_t from = std::min(at, size);
      hn::StoreU(Fetch(d, Partial{p + from, size - from}), d, &out[at]);
    }
  } else {
    out = {};
    std::copy_n(p, size, out.data());
  }
  return out.data();
}

// table[index], for indices under 16; zero for those from 0x80 up.
template <class D>
HWY_INLINE hn::Vec<D> Lookup(D d, const NibbleTable& table, hn::Vec<D> index) {
#if HWY_TARGET == HWY_SCALAR
  const uint8_t lane = hn::GetLane(index);
  return hn::Set(d, lane < 16 ? table[lane] : 0);
#else
  return hn::TableLookupBytesOr0(hn::LoadDup128(d, table.data()), index);
#endif
}

template <class D>
HWY_INLINE hn::Vec<D> LowNibbles(D d, hn::Vec<D> bytes) {
  return hn::And(bytes, hn::Set(d, 0x0F));
}

// table[byte & 15] for ASCII bytes, and zero for the others.
template <class D>
HWY_INLINE hn::Vec<D> LookupAscii(D d, const NibbleTable& table, hn::Vec<D> bytes) {
#if HWY_TARGET <= HWY_SSSE3
  return Lookup(d, table, bytes);  // The instruction ignores bits 4 to 6.
#else
  return Lookup(d, table, hn::And(bytes, hn::Set(d, 0x8F)));
#endif
}

// Which bytes are in the class with these rows. With `kAscii`, its second row is taken as empty.
template <bool kAscii = false, class D>
HWY_INLINE hn::Mask<D> Members(D d, const ClassRows& rows, hn::Vec<D> bytes) {
  static constexpr NibbleTable kBitOfHighNibble = {
      {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128}};
  auto row = LookupAscii(d, rows[0], bytes);
  if (!kAscii) row = hn::Or(row, LookupAscii(d, rows[1], hn::Xor(bytes, hn::Set(d, 0x80))));
  return hn::TestBit(row, Lookup(d, kBitOfHighNibble, hn::ShiftRight<4>(bytes)));
}

// Which bytes are not in [low, high], by one addition and one signed comparison.
template <class D>
HWY_INLINE hn::Mask<D> Outside(D d, hn::Vec<D> bytes, uint8_t low, uint8_t high) {
  const hn::RebindToSigned<D> di;
  const auto biased = hn::Add(bytes, hn::Set(d, static_cast<uint8_t>(0x80 - low)));
  const auto limit = hn::Set(di, static_cast<int8_t>(high - low - 0x80));
  return hn::RebindMask(d, hn::Gt(hn::BitCast(di, biased), limit));
}

template <class D>
HWY_INLINE uint64_t BitsOf(D d, hn::Mask<D> mask) {
  // Of just the size that is stored, so that it stays in a register.
  hwy::UnsignedFromSize<(hn::MaxLanes(D()) + 7) / 8> bits = 0;
  hn::StoreMaskBits(d, mask, reinterpret_cast<uint8_t*>(&bits));
  return bits;
}

// Stores one bit for each of the 64 bytes at `p`, from `test(d, pointer)`, which gives the mask of
// a vector.
template <class Test>
HWY_INLINE void StoreBits(const Test& test, const uint8_t* p, uint64_t* out) {
  const Bytes d;
#if HWY_TARGET == HWY_NEON
  // NEON has no instruction for this. Three rounds of pairwise additions serve four vectors.
  const uint8x16_t a = test(d, p).raw;
  const uint8x16_t b = test(d, p + 16).raw;
  const uint8x16_t c = test(d, p + 32).raw;
  const uint8x16_t e = test(d, p + 48).raw;
  const uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
  const uint8x16_t sums =
      vpaddq_u8(vpaddq_u8(a & weights, b & weights), vpaddq_u8(c & weights, e & weights));
  vst1q_lane_u64(out, vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
#elif HWY_TARGET == HWY_SCALAR
  uint64_t bits = 0;
  for (size_t i = 0; i < 64; ++i) bits |= BitsOf(d, test(d, p + i)) << i;
  *out = bits;
#else
#pragma GCC unroll 4
  for (size_t i = 0; i < 64; i += hn::Lanes(d)) {
    uint8_t* bytes = reinterpret_cast<uint8_t*>(out) + i / 8;
#if HWY_HAVE_SCALABLE
    // A predicate has a bit for each byte of the whole vector, so it is stored as it is.
    const svbool_t mask = test(d, p + i);
    std::memcpy(bytes, &mask, hn::Lanes(d) / 8);
#else
    hn::StoreMaskBits(d, test(d, p + i), bytes);
#endif
  }
#endif
}

template <class Test>
HWY_INLINE uint64_t Bits64(const Test& test, const uint8_t* p) {
  uint64_t bits = 0;
#if HWY_ARCH_X86
  // Reading back as one word what was stored in parts would stall.
  const Bytes d;
#pragma GCC unroll 4
  for (size_t i = 0; i < 64; i += hn::Lanes(d)) bits |= BitsOf(d, test(d, p + i)) << i;
#else
  StoreBits(test, p, &bits);
#endif
  return bits;
}

HWY_INLINE uint64_t BitsWithin(const uint8_t* p, uint8_t low, uint8_t high) {
  return ~Bits64([=](auto d, const uint8_t* at)
                     HWY_ATTR { return Outside(d, hn::LoadU(d, at), low, high); },
                 p);
}
