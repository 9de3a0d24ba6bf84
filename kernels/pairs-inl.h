// The kernel of a PairFilter, for the one target that looks up 128 bytes in one instruction. Part
// of targets.cc.

#if HWY_TARGET == HWY_AVX3_DL

// GCC would load the bytes again for each use, and loads that cross a cache line set the pace.
HWY_INLINE hn::Vec<Bytes> LoadOnce(const uint8_t* p) {
  __m512i bytes = hn::LoadU(Bytes(), p).raw;
  asm("" : "+v"(bytes));
  return {bytes};
}

template <size_t kProbes>
struct PairTest {
  static constexpr bool kInverted = true;
  static constexpr bool kCanHurry = false;

  [[nodiscard]] static size_t overhang() { return kProbes - 1; }

  // A group's rows stay in registers while it goes over the whole stretch.
  HWY_INLINE void StoreWords(const uint8_t* p, size_t words, uint64_t* bits) const {
    StoreGroup<true>(table.groups[0], p, words, bits);
    for (const PairFilter::Group& group : table.groups.subspan(1)) {
      StoreGroup<false>(group, p, words, bits);
    }
  }

  template <bool kFirst>
  static HWY_INLINE void StoreGroup(const PairFilter::Group& group, const uint8_t* p, size_t words,
                                    uint64_t* bits) {
    using Vector = hn::Vec<Bytes>;
    const Bytes d;
    const Vector scrambled = hn::LoadU(d, PairFilter::kScrambled.data());
    const Vector kept = hn::Set(d, PairFilter::kKept);
    std::array<Vector, 2 * kProbes> rows;
#pragma GCC unroll 16
    for (size_t i = 0; i < rows.size(); ++i) rows[i] = hn::Load(d, &group.rows[i / 2][i % 2 * 64]);
    for (size_t word = 0; word < words; ++word, p += 64) {
      if (kFirst) PrefetchAhead(p);
      const Vector first = LoadOnce(p);
      Vector bytes = first;
      Vector buckets = hn::Set(d, 0xFF);
#pragma GCC unroll 8
      for (size_t i = 0; i < kProbes; ++i) {
        const Vector next = i + 1 < kProbes ? LoadOnce(p + i + 1) : first;
        const Vector mixed = {
            _mm512_maskz_permutexvar_epi8(~uint64_t{0}, bytes.raw, scrambled.raw)};
        const Vector hash = hn::Xor(mixed, hn::And(next, kept));
        buckets = hn::And(buckets, Vector{_mm512_permutex2var_epi8(rows[2 * i].raw, hash.raw,
                                                                   rows[2 * i + 1].raw)});
        bytes = next;
      }
      const uint64_t failures = BitsOf(d, hn::Eq(buckets, hn::Zero(d)));
      bits[word] = kFirst ? failures : bits[word] & failures;
    }
  }

  const PairFilter& table;
};

size_t ScanPairs(const PairFilter& filter, Scan& scan) {
  static constexpr std::array kScans = {ScanWith<PairTest<3>>, ScanWith<PairTest<4>>,
                                        ScanWith<PairTest<5>>, ScanWith<PairTest<6>>,
                                        ScanWith<PairTest<7>>, ScanWith<PairTest<8>>};
  return kScans[filter.extent - PairFilter::kMinExtent](filter, scan);
}

constexpr auto kScanPairs = ScanPairs;

#else

constexpr std::nullptr_t kScanPairs = nullptr;

#endif
