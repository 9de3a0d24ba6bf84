// What each sieve asks of a position. Part of targets.cc.
//
// A test is of one vector of positions, and gives those that pass or, if that is cheaper
// (kInverted), those that fail.

template <size_t kCount, bool kExact>
struct RangeTest {
  static constexpr bool kInverted = !kExact;
  static constexpr bool kCanHurry = true;

  [[nodiscard]] size_t overhang() const { return table.extent - 1; }
  [[nodiscard]] size_t first_offset() const { return table.probes[0].offset; }

  template <class D, class Pointer>
  HWY_INLINE hn::Mask<D> operator()(D d, Pointer p) const {
    auto mask = Probe(d, table.probes[0], p);
#pragma GCC unroll 4
    for (size_t i = 1; i < kCount; ++i) {
      const auto next = Probe(d, table.probes[i], p);
      mask = kExact ? hn::And(mask, next) : hn::Or(mask, next);
    }
    return mask;
  }

  // The bytes that pass an exact probe, or that fail any other.
  template <class D, class Pointer>
  static HWY_INLINE hn::Mask<D> Probe(D d, RangeProbes::Probe probe, Pointer p) {
    const auto bytes = Fetch(d, p + probe.offset);
    if (kExact) return hn::Eq(bytes, hn::Set(d, probe.low));
    return Outside(d, hn::Or(bytes, hn::Set(d, probe.fold)), probe.low, probe.high);
  }

  // For a text with fewer positions than a vector has bytes: whether the first probe, which is the
  // rarest, fails on all that it could be for.
  [[nodiscard]] HWY_INLINE bool Lacks(std::string_view text) const {
    const Bytes16 d;
    RangeProbes::Probe probe = table.probes[0];
    if (text.size() >= hn::Lanes(d)) {
      probe.offset =
          static_cast<uint8_t>(std::min<size_t>(probe.offset, text.size() - hn::Lanes(d)));
      const auto mask = Probe(d, probe, DataOf(text));
      return kExact ? hn::AllFalse(d, mask) : hn::AllTrue(d, mask);
    }
    bool any = false;
    for (const char byte : text.substr(probe.offset, text.size() - overhang())) {
      any |= static_cast<uint8_t>((byte | probe.fold) - probe.low) <= probe.high - probe.low;
    }
    return !any;
  }

  const RangeProbes& table;
};

template <size_t kLayout, bool kAscii>
struct NibbleTest {
  static constexpr bool kInverted = true;
  static constexpr bool kCanHurry = true;

  [[nodiscard]] size_t overhang() const { return table.extent - 1; }
  [[nodiscard]] size_t first_offset() const { return table.offsets[0]; }

  template <class D, class Pointer>
  HWY_INLINE hn::Mask<D> operator()(D d, Pointer p) const {
    constexpr NibbleProbes::Layout kProbes = NibbleProbes::kLayouts[kLayout];
    auto buckets = hn::Set(d, 0xFF);
#pragma GCC unroll 8
    for (size_t i = 0; i < kProbes.low + kProbes.high; ++i) {
      const auto bytes = Fetch(d, p + table.offsets[i]);
      buckets =
          hn::And(buckets, i < kProbes.low ? LowProbe(d, i, bytes)
                                           : Lookup(d, table.buckets[i], hn::ShiftRight<4>(bytes)));
    }
    return hn::Eq(buckets, hn::Zero(d));
  }

  template <class D>
  [[nodiscard]] HWY_INLINE hn::Vec<D> LowProbe(D d, size_t i, hn::Vec<D> bytes) const {
#if HWY_TARGET == HWY_AVX3_DL
    if constexpr (std::is_same_v<D, Bytes>) {
      const uint8_t* row = table.fine_buckets[i].data();
      return {
          _mm512_permutex2var_epi8(hn::LoadU(d, row).raw, bytes.raw, hn::LoadU(d, row + 64).raw)};
    }
#endif
    return kAscii ? LookupAscii(d, table.buckets[i], bytes)
                  : Lookup(d, table.buckets[i], LowNibbles(d, bytes));
  }

  const NibbleProbes& table;
};

template <size_t kStride, bool kLong>
struct GramTest {
  static constexpr bool kInverted = false;
  static constexpr bool kCanHurry = false;

  [[nodiscard]] static size_t overhang() { return 8; }

#if HWY_TARGET == HWY_SCALAR
  template <class D>
  HWY_INLINE hn::Mask<D> operator()(D d, const uint8_t* p) const {
    uint64_t bytes = 0;
    std::memcpy(&bytes, p, sizeof bytes);
    const uint32_t hash = table.Hash(bytes);
    return hn::FirstN(d, (table.BitsOf(hash) & ~table.words[table.WordOf(hash)]) == 0 ? 1 : 0);
  }
#else
  // A vector of 32-bit lanes holds the grams at every fourth position. The vectors' hashes are
  // stored, the filter's words are fetched by plain loads, and then the vectors test them: on AMD's
  // cores a gather instruction takes twice as long, and NEON has none.
  HWY_INLINE void StoreWords(const uint8_t* p, size_t words, uint64_t* bits) const {
    constexpr size_t kPhases = 4 / kStride;
    constexpr size_t kWordsAtOnce = 8;
    const Bytes d;
    const hn::Repartition<uint32_t, Bytes> d32;
    alignas(64) std::array<uint32_t, 16 * kWordsAtOnce * kPhases> keys;
    alignas(64) std::array<uint32_t, 16 * kWordsAtOnce * kPhases> fetched;
    const auto half = [&](const uint8_t* at, uint64_t mask, uint32_t factor) HWY_ATTR {
      const auto bytes = hn::BitCast(d32, hn::LoadU(d, at));
      return hn::Mul(hn::And(bytes, hn::Set(d32, static_cast<uint32_t>(mask))),
                     hn::Set(d32, factor));
    };
    for (; words > 0; words -= std::min(words, kWordsAtOnce), p += 64 * kWordsAtOnce) {
      const size_t size = 64 * std::min(words, kWordsAtOnce);
      size_t count = 0;
      for (size_t at = 0; at < size; at += hn::Lanes(d)) {
        PrefetchAhead(p + at);
#pragma GCC unroll 4
        for (size_t phase = 0; phase < 4; phase += kStride, count += hn::Lanes(d32)) {
          auto hash = half(p + at + phase, table.mask, GramFilter::kFirstFactor);
          if (kLong) {
            hash = hn::Add(hash,
                           half(p + at + phase + 4, table.mask >> 32, GramFilter::kSecondFactor));
          }
          hn::Store(hn::ShiftRightSame(hash, table.shift - 10), d32, &keys[count]);
          hn::Store(hn::ShiftRightSame(hash, table.shift), d32, &fetched[count]);
        }
      }
      for (size_t first = 0; first < count; first += 16) {
#pragma GCC unroll 16
        for (size_t i = first; i < first + 16; ++i) fetched[i] = table.words[fetched[i]];
      }
      const auto test = [&](Bytes /*d*/, const uint8_t* at) HWY_ATTR {
        auto passed = hn::Zero(d32);
#pragma GCC unroll 4
        for (size_t phase = 0; phase < kPhases; ++phase) {
          const size_t i = static_cast<size_t>(at - p) / kStride + phase * hn::Lanes(d32);
          const auto key = hn::Load(d32, &keys[i]);
          const auto word = hn::Load(d32, &fetched[i]);
          const auto low5 = hn::Set(d32, 31);
          const auto both = hn::And(hn::Shr(word, hn::And(key, low5)),
                                    hn::Shr(word, hn::And(hn::ShiftRight<5>(key), low5)));
          passed = hn::Or(passed, hn::ShiftLeftSame(hn::And(both, hn::Set(d32, 1)),
                                                    static_cast<int>(8 * kStride * phase)));
        }
        return hn::Eq(hn::BitCast(d, passed), hn::Set(d, 1));
      };
      for (size_t at = 0; at < size; at += 64) StoreBits(test, p + at, bits++);
    }
  }
#endif

  const GramFilter& table;
};
