// The sieves' kernels. Part of targets.cc.
//
// Each sieve is a test of one vector of positions, which gives those that pass or, if that is
// cheaper (kInverted), those that fail. One loop runs them all. It runs on a copy of the table,
// which the compiler can keep in registers across the loop's stores.

template <size_t kCount, bool kExact>
struct RangeTest {
  static constexpr bool kInverted = !kExact;
  static constexpr bool kCanHurry = true;

  [[nodiscard]] size_t overhang() const { return table.extent - 1; }
  [[nodiscard]] size_t first_offset() const { return table.probes[0].offset; }

  template <class D>
  HWY_INLINE hn::Mask<D> operator()(D d, const uint8_t* p) const {
    auto mask = Probe(d, table.probes[0], p);
#pragma GCC unroll 4
    for (size_t i = 1; i < kCount; ++i) {
      const auto next = Probe(d, table.probes[i], p);
      mask = kExact ? hn::And(mask, next) : hn::Or(mask, next);
    }
    return mask;
  }

  // The bytes that pass an exact probe, or that fail any other.
  template <class D>
  static HWY_INLINE hn::Mask<D> Probe(D d, RangeProbes::Probe probe, const uint8_t* p) {
    const auto bytes = hn::LoadU(d, p + probe.offset);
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

  template <class D>
  HWY_INLINE hn::Mask<D> operator()(D d, const uint8_t* p) const {
    constexpr NibbleProbes::Layout kProbes = NibbleProbes::kLayouts[kLayout];
    auto buckets = hn::Set(d, 0xFF);
#pragma GCC unroll 8
    for (size_t i = 0; i < kProbes.low + kProbes.high; ++i) {
      const auto bytes = hn::LoadU(d, p + table.offsets[i]);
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

// Tests 64 * `words` positions.
template <class Test>
HWY_INLINE void StoreWords(const Test& test, const uint8_t* p, size_t words, uint64_t* bits) {
  if constexpr (requires { test.StoreWords(p, words, bits); }) {
    test.StoreWords(p, words, bits);
  } else {
#pragma GCC unroll 2
    for (size_t i = 0; i < words; ++i, p += 64) {
      PrefetchAhead(p);
      StoreBits(test, p, bits + i);
    }
  }
}

// Which of `words` words, a multiple of kStreamAlignment, differ from `flip`.
HWY_INLINE uint64_t Summary(const uint64_t* bits, size_t words, uint64_t flip) {
  const Words d;
  const size_t lanes = hn::Lanes(d);
  const auto same_below = [&](size_t i) HWY_ATTR {
    return hn::Eq(hn::Load(d, bits + i - lanes), hn::Set(d, flip));
  };
#if HWY_ARCH_ARM
  // Bits do not come cheaply out of a vector here, so they gather in one.
  const auto bit_of_lane = hn::Shl(hn::Set(d, 1), hn::Iota(d, 0));
  auto gathered = hn::Zero(d);
  for (size_t i = words; i > 0; i -= lanes) {
    gathered = hn::Or(hn::ShiftLeftSame(gathered, static_cast<int>(lanes)),
                      hn::IfThenElseZero(same_below(i), bit_of_lane));
  }
  const uint64_t same = hn::GetLane(hn::SumOfLanes(d, gathered));
#else
  uint64_t same = 0;
#pragma GCC unroll 4
  for (size_t i = words; i > 0; i -= lanes) same = same << lanes | BitsOf(d, same_below(i));
#endif
  return ~same & LowBits(words);
}

// Appends `first` plus the number of each bit. Most words have one or two, and take no branch.
HWY_INLINE uint32_t* AppendBits(uint64_t bits, size_t first, uint32_t* out) {
  uint32_t* const end = out + std::popcount(bits);
  do {
    for (int i = 0; i < 2; ++i, bits &= bits - 1) {
      *out++ = static_cast<uint32_t>(first + std::countr_zero(bits));
    }
  } while (bits != 0);
  return end;
}

// Of the first probe's loads. Where text comes from beyond the L2 cache, a scan with aligned ones
// is a third faster.
template <class Test>
HWY_INLINE size_t Misalignment(const Test& test, const uint8_t* p) {
  return (reinterpret_cast<uintptr_t>(p) + test.first_offset()) % 64;
}

// How many of `count` positions at `p` can be passed over, 256 at a time, with none that passes.
// This takes no mask to bits, and a branch in place of that pays where candidates are far apart.
template <class Test>
HWY_INLINE size_t Hurry(const Test& test, const uint8_t* p, size_t count) {
  const Bytes d;
  size_t at = 0;
  size_t step = 256 - Misalignment(test, p);
  for (; at + 256 <= count; at += std::exchange(step, 256)) {
    PrefetchAhead(p + at);
    auto mask = test(d, p + at);
#pragma GCC unroll 16
    for (size_t i = hn::Lanes(d); i < 256; i += hn::Lanes(d)) {
      if (i % 64 == 0) PrefetchAhead(p + at + i);
      mask =
          Test::kInverted ? hn::And(mask, test(d, p + at + i)) : hn::Or(mask, test(d, p + at + i));
    }
    if (!(Test::kInverted ? hn::AllTrue(d, mask) : hn::AllFalse(d, mask))) break;
  }
  return at;
}

// A stretch is first turned into bits with no branch at all, since a wrong guess costs as much as
// scanning a few hundred bytes. Of each 64 positions, only those in `eligible` are reported.
template <class Test>
HWY_INLINE size_t RunSieve(const Test test, Scan& scan, uint64_t eligible = ~uint64_t{0}) {
  constexpr uint64_t kFlip = Test::kInverted ? ~uint64_t{0} : 0;
  const uint8_t* const text = DataOf(scan.text);
  const size_t size = scan.text.size();
  const size_t first = scan.at;
  const size_t positions = size - std::min<size_t>(size, test.table.extent - 1);
  const size_t stop = std::min(scan.stop, positions);
  const size_t readable = size - std::min(size, test.overhang());
  const uint32_t* const enough = scan.out + scan.wanted;
  uint32_t* out = scan.out;
  size_t at = first;
  alignas(64) std::array<uint64_t, Scan::kMaxStretch / 64> bits;

  for (bool barren = false; at < stop && at + 64 <= readable && out < enough;) {
    size_t again = 0;  // The positions that are tested a second time, to align the loads.
    if constexpr (Test::kCanHurry) {
      if (barren) at += Hurry(test, text + at, std::min(stop, readable) - at - 1);
      if (at + 64 > readable) break;
      again = Misalignment(test, text + at) <= at ? Misalignment(test, text + at) : 0;
      at -= again;
    }
    const uint32_t* const before = out;
    const size_t words = std::min({scan.stretch, readable - at, stop - at + 63}) / 64;
    StoreWords(test, text + at, words, bits.data());
    bits[0] = ((bits[0] ^ kFlip) & ~uint64_t{0} << again) ^ kFlip;
    const size_t padded = (words + kStreamAlignment - 1) & ~(kStreamAlignment - 1);
    if (words < padded) std::fill(&bits[words], bits.data() + padded, kFlip);
    for (uint64_t some = Summary(bits.data(), padded, kFlip); some != 0; some &= some - 1) {
      const auto word = static_cast<size_t>(std::countr_zero(some));
      out = AppendBits((bits[word] ^ kFlip) & eligible, at - first + 64 * word, out);
    }
    at += 64 * words;
    barren = out == before;
    scan.stretch = std::min(2 * scan.stretch, Scan::kMaxStretch);
  }
  // The last positions are tested along with some before them, or else in a copy.
  if (Test::kCanHurry && readable >= 64 && at < stop && out < enough) {
    StoreWords(test, text + readable - 64, 1, bits.data());
    out = AppendBits((bits[0] ^ kFlip) >> (at + 64 - readable), at - first, out);
    at = readable;
  }
  for (; at < stop && out < enough; at += 64) {
    alignas(64) std::array<uint8_t, 128> copy{};
    std::memcpy(copy.data(), text + at, std::min(size - at, copy.size()));
    StoreWords(test, copy.data(), 1, bits.data());
    out = AppendBits((bits[0] ^ kFlip) & eligible & LowBits(positions - at), at - first, out);
  }
  scan.at = at < positions ? at : std::max(at, size);
  return out - scan.out;
}

template <class D, class Test>
HWY_INLINE hn::Mask<D> Passing(D d, const Test& test, const uint8_t* p) {
  return Test::kInverted ? hn::Not(test(d, p)) : test(d, p);
}

// Whether `test` passes any of `count` positions, which are at least a vector's worth.
template <class D, class Test>
HWY_INLINE bool AnyInVectors(D d, const Test& test, const uint8_t* p, size_t count) {
  const size_t last = count - hn::Lanes(d);
  auto passed = hn::Or(Passing(d, test, p), Passing(d, test, p + last));
  for (size_t at = hn::Lanes(d); at < last; at += 2 * hn::Lanes(d)) {
    passed = hn::Or(passed, hn::Or(Passing(d, test, p + at),
                                   Passing(d, test, p + std::min(at + hn::Lanes(d), last))));
  }
  return !hn::AllFalse(d, passed);
}

template <class Test>
HWY_INLINE bool AnyPasses(const Test& test, std::string_view text) {
  if (text.size() <= test.overhang()) return false;
  const size_t count = text.size() - test.overhang();
  if (count >= hn::Lanes(Bytes())) return AnyInVectors(Bytes(), test, DataOf(text), count);
  const Bytes16 d;
  if (count >= hn::Lanes(d)) return AnyInVectors(d, test, DataOf(text), count);
  if constexpr (requires { test.Lacks(text); }) {
    if (test.Lacks(text)) return false;
  }
  alignas(64) std::array<uint8_t, 16 + 64> copy{};
  std::memcpy(copy.data(), text.data(), text.size());
  return !hn::AllFalse(d, hn::And(Passing(d, test, copy.data()), hn::FirstN(d, count)));
}

template <class Test>
using TableOf = std::remove_cvref_t<decltype(Test::table)>;

// The two kernels of one kind of test.
template <class Table>
struct SieveKernels {
  size_t (*scan)(const Table& table, Scan& scan);
  bool (*any)(const Table& table, std::string_view text);
};

template <class Test, class Table = TableOf<Test>>
size_t ScanWith(const Table& table, Scan& scan) {
  const Table copy = table;
  return RunSieve(Test{copy}, scan);
}

template <class Test, class Table = TableOf<Test>>
bool AnyWith(const Table& table, std::string_view text) {
  return AnyPasses(Test{table}, text);
}

template <class Test>
constexpr SieveKernels<TableOf<Test>> kKernelsWith = {ScanWith<Test>, AnyWith<Test>};

// For each number of probes, or each layout: the general kernels, and then the special ones.
template <template <size_t, bool> class Test, size_t... kVariants>
constexpr std::array kKernelsOf = {
    std::array{kKernelsWith<Test<kVariants, false>>, kKernelsWith<Test<kVariants, true>>}...};

HWY_INLINE auto KernelsFor(const RangeProbes& probes) {
  return kKernelsOf<RangeTest, 1, 2, 3, 4>[probes.count - 1][probes.exact ? 1 : 0];
}

HWY_INLINE auto KernelsFor(const NibbleProbes& probes) {
  static_assert(NibbleProbes::kLayouts.size() == 6);
  return kKernelsOf<NibbleTest, 0, 1, 2, 3, 4, 5>[probes.layout][probes.ascii ? 1 : 0];
}

size_t ScanRanges(const RangeProbes& probes, Scan& scan) {
  return KernelsFor(probes).scan(probes, scan);
}
size_t ScanNibbles(const NibbleProbes& probes, Scan& scan) {
  return KernelsFor(probes).scan(probes, scan);
}
bool AnyRanges(const RangeProbes& probes, std::string_view text) {
  return KernelsFor(probes).any(probes, text);
}
bool AnyNibbles(const NibbleProbes& probes, std::string_view text) {
  return KernelsFor(probes).any(probes, text);
}

template <size_t kStride>
size_t ScanGramsOf(const GramFilter filter, Scan& scan) {
  constexpr uint64_t kMultiples = ~uint64_t{0} / ((1U << kStride) - 1);
  return filter.extent > 4 ? RunSieve(GramTest<kStride, true>{filter}, scan, kMultiples)
                           : RunSieve(GramTest<kStride, false>{filter}, scan, kMultiples);
}

size_t ScanGrams(const GramFilter& filter, Scan& scan) {
  if (filter.stride == 1) return ScanGramsOf<1>(filter, scan);
  return filter.stride == 2 ? ScanGramsOf<2>(filter, scan) : ScanGramsOf<4>(filter, scan);
}
