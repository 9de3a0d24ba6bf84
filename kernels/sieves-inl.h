// The sieves' kernels: one loop that runs any of their tests over a text. Part of targets.cc.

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
    alignas(64) std::array<uint8_t, 128> copy;
    StoreWords(test, CopyPadded(text + at, std::min(size - at, copy.size()), copy), 1, bits.data());
    out = AppendBits((bits[0] ^ kFlip) & eligible & LowBits(positions - at), at - first, out);
  }
  scan.at = at < positions ? at : std::max(at, size);
  return out - scan.out;
}

template <class D, class Test, class Pointer>
HWY_INLINE hn::Mask<D> Passing(D d, const Test& test, Pointer p) {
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

// The same for up to two vectors' worth, where loads can be partial.
template <class Test>
HWY_INLINE bool AnyInParts(const Test& test, const uint8_t* p, size_t count) {
  const Bytes d;
  const auto passing = [&](Partial part) HWY_ATTR {
    return hn::And(Passing(d, test, part), hn::FirstN(d, part.lanes));
  };
  const size_t first = std::min(count, hn::Lanes(d));
  return !hn::AllFalse(d, hn::Or(passing({p, first}), passing({p + first, count - first})));
}

// The same for less than a vector's worth, where they cannot.
template <class Test>
HWY_INLINE bool AnyInFew(const Test& test, std::string_view text, size_t count) {
  const Bytes16 d;
  if (count >= hn::Lanes(d)) return AnyInVectors(d, test, DataOf(text), count);
  if (count == 0) return false;
  if constexpr (requires { test.Lacks(text); }) {
    if (test.Lacks(text)) return false;
  }
  alignas(64) std::array<uint8_t, 64> copy;
  const uint8_t* p = CopyPadded(DataOf(text), text.size(), copy);
  return !hn::AllFalse(d, hn::And(Passing(d, test, p), hn::FirstN(d, count)));
}

template <class Test>
HWY_INLINE bool AnyPasses(const Test& test, std::string_view text) {
  const size_t count = text.size() - std::min(text.size(), test.overhang());
  if constexpr (kHasPartialLoads) {
    if (count <= 2 * hn::Lanes(Bytes())) return AnyInParts(test, DataOf(text), count);
  } else {
    if (count < hn::Lanes(Bytes())) return AnyInFew(test, text, count);
  }
  return AnyInVectors(Bytes(), test, DataOf(text), count);
}

template <class Test>
using TableOf = std::remove_cvref_t<decltype(Test::table)>;

// The two kernels of one kind of test.
template <class Table>
struct SieveKernels {
  size_t (*scan)(const Table& table, Scan& scan);
  bool (*any)(const Table& table, std::string_view text);
};

// The compiler can keep a copy of the table in registers across the loop's stores.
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
