// The sieves' kernels. Part of targets.cc.
//
// Each sieve is a test of one vector of positions, and one loop runs them all. A test holds its
// table by value, so that the compiler can keep it in registers across the loop's stores.

template <size_t kCount, bool kExact>
struct RangeTest {
  static constexpr bool kAnyAlignment = true;

  [[nodiscard]] size_t overhang() const { return table.extent - 1; }

  template <class D>
  HWY_INLINE hn::Mask<D> operator()(D d, const uint8_t* p) const {
    auto mask = Probe(d, table.probes[0], p);
#pragma GCC unroll 4
    for (size_t i = 1; i < kCount; ++i) {
      const auto next = Probe(d, table.probes[i], p);
      mask = kExact ? hn::And(mask, next) : hn::Or(mask, next);
    }
    return kExact ? mask : hn::Not(mask);
  }

  // The bytes that pass an exact probe, or that fail any other.
  template <class D>
  static HWY_INLINE hn::Mask<D> Probe(D d, RangeProbes::Probe probe, const uint8_t* p) {
    const auto bytes = hn::LoadU(d, p + probe.offset);
    if (kExact) return hn::Eq(bytes, hn::Set(d, probe.low));
    return Outside(d, hn::Or(bytes, hn::Set(d, probe.fold)), probe.low, probe.high);
  }

  RangeProbes table;
};

template <size_t kLayout>
struct NibbleTest {
  static constexpr bool kAnyAlignment = true;

  [[nodiscard]] size_t overhang() const { return table.extent - 1; }

  template <class D>
  HWY_INLINE hn::Mask<D> operator()(D d, const uint8_t* p) const {
    constexpr NibbleProbes::Layout kProbes = NibbleProbes::kLayouts[kLayout];
    auto buckets = hn::Set(d, 0xFF);
#pragma GCC unroll 8
    for (size_t i = 0; i < kProbes.low + kProbes.high; ++i) {
      const auto bytes = hn::LoadU(d, p + table.offsets[i]);
      const auto nibbles = i < kProbes.low ? LowNibbles(d, bytes) : hn::ShiftRight<4>(bytes);
      buckets = hn::And(buckets, Lookup(d, table.buckets[i], nibbles));
    }
    return hn::Ne(buckets, hn::Zero(d));
  }

  NibbleProbes table;
};

template <size_t kStride, bool kLong>
struct GramTest {
  static constexpr bool kAnyAlignment = false;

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
  // A vector of 32-bit lanes holds the grams at every fourth position.
  template <class D>
  HWY_INLINE hn::Mask<D> operator()(D d, const uint8_t* p) const {
    const hn::Repartition<uint32_t, D> d32;
    const auto half = [&](size_t at, uint64_t mask, uint32_t factor) HWY_ATTR {
      const auto bytes = hn::BitCast(d32, hn::LoadU(d, p + at));
      return hn::Mul(hn::And(bytes, hn::Set(d32, static_cast<uint32_t>(mask))),
                     hn::Set(d32, factor));
    };
    auto passed = hn::Zero(d32);
#pragma GCC unroll 4
    for (size_t phase = 0; phase < 4; phase += kStride) {
      auto hash = half(phase, table.mask, GramFilter::kFirstFactor);
      if (kLong) hash = hn::Add(hash, half(phase + 4, table.mask >> 32, GramFilter::kSecondFactor));
      const auto key = hn::ShiftRightSame(hash, table.shift - 10);
      const auto index = hn::BitCast(hn::RebindToSigned<decltype(d32)>(), hn::ShiftRight<10>(key));
      const auto word = hn::GatherIndex(d32, table.words, index);
      const auto low5 = hn::Set(d32, 31);
      const auto both = hn::And(hn::Shr(word, hn::And(key, low5)),
                                hn::Shr(word, hn::And(hn::ShiftRight<5>(key), low5)));
      const auto bit = hn::And(both, hn::Set(d32, 1));
      passed = hn::Or(passed, hn::ShiftLeftSame(bit, static_cast<int>(8 * phase)));
    }
    return hn::Eq(hn::BitCast(d, passed), hn::Set(d, 1));
  }
#endif

  GramFilter table;
};

// The last `count` positions of a text, at most 64 of them, from `at` on.
template <class Test>
HWY_INLINE uint64_t LastBits(const Test& test, std::string_view text, size_t at, size_t count) {
  const uint8_t* p = DataOf(text);
  const size_t end = at + count;
  if constexpr (Test::kAnyAlignment) {
    if (end >= 64) return Bits64<true>(test, p + end - 64) >> (64 - count);
    const Bytes16 d;
    if (hn::Lanes(d) == 16 && end >= 16) {
      // Four vectors that overlap as far as they must: the lengths of short texts, such as lines,
      // are too hard to predict to branch on.
      uint64_t bits = 0;
#pragma GCC unroll 4
      for (size_t i = 0; i < 64; i += 16) {
        const size_t offset = std::min(i, end - 16);
        const auto mask = test(d, p + offset);
        if (HWY_ARCH_ARM && hn::AllFalse(d, mask)) continue;
        bits |= BitsOf(d, mask) << offset;
      }
      return bits >> at;
    }
  }
  return BitsOfCopy(test, p + at, text.size() - at, count);
}

// Only the bits in `wanted_bits` of each 64 are reported.
template <class Test>
HWY_INLINE size_t RunSieve(const Test test, Scan& scan, uint64_t wanted_bits = ~uint64_t{0}) {
  const std::string_view text = scan.text;
  const size_t wanted = scan.wanted;
  Candidates* const out = scan.out;
  size_t at = Test::kAnyAlignment ? scan.at : scan.at & ~size_t{3};
  size_t count = 0;
  // Storing without a branch costs less than one wrong guess in every few hundred bytes.
  const auto store = [&](uint64_t bits) HWY_ATTR {
    bits &= wanted_bits;
    out[count] = {at, bits};
    count += bits != 0 ? 1 : 0;
  };

  const size_t whole = text.size() - std::min(text.size(), 63 + test.overhang());
  for (const size_t stop = std::min(scan.stop, whole); at < stop && count < wanted; at += 64) {
    store(Bits64<true>(test, DataOf(text) + at));
  }
  const size_t positions = text.size() - std::min<size_t>(text.size(), test.table.extent - 1);
  for (const size_t stop = std::min(scan.stop, positions); at < stop && count < wanted; at += 64) {
    store(LastBits(test, text, at, std::min<size_t>(64, positions - at)));
  }
  scan.at = at < positions ? at : std::max(at, text.size());
  return count;
}

template <size_t kCount>
size_t ScanRangesOf(const RangeProbes& probes, Scan& scan) {
  return probes.exact ? RunSieve(RangeTest<kCount, true>{probes}, scan)
                      : RunSieve(RangeTest<kCount, false>{probes}, scan);
}

size_t ScanRanges(const RangeProbes& probes, Scan& scan) {
  if (probes.count == 2) return ScanRangesOf<2>(probes, scan);
  return probes.count == 3 ? ScanRangesOf<3>(probes, scan) : ScanRangesOf<4>(probes, scan);
}

size_t ScanNibbles(const NibbleProbes& probes, Scan& scan) {
  static_assert(NibbleProbes::kLayouts.size() == 4);
  if (probes.layout == 0) return RunSieve(NibbleTest<0>{probes}, scan);
  if (probes.layout == 1) return RunSieve(NibbleTest<1>{probes}, scan);
  if (probes.layout == 2) return RunSieve(NibbleTest<2>{probes}, scan);
  return RunSieve(NibbleTest<3>{probes}, scan);
}

template <size_t kStride>
size_t ScanGramsOf(const GramFilter& filter, Scan& scan) {
  constexpr uint64_t kMultiples = ~uint64_t{0} / ((1U << kStride) - 1);
  return filter.extent > 4 ? RunSieve(GramTest<kStride, true>{filter}, scan, kMultiples)
                           : RunSieve(GramTest<kStride, false>{filter}, scan, kMultiples);
}

size_t ScanGrams(const GramFilter& filter, Scan& scan) {
  if (filter.stride == 1) return ScanGramsOf<1>(filter, scan);
  return filter.stride == 2 ? ScanGramsOf<2>(filter, scan) : ScanGramsOf<4>(filter, scan);
}
