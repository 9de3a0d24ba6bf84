// Kernels on bit streams, and on the NFA's bitsets, which have the same form. Part of targets.cc.

template <class D>
HWY_INLINE hn::Vec<D> ReverseBytes(D d, hn::Vec<D> bytes) {
#if HWY_TARGET <= HWY_SSSE3
  static constexpr NibbleTable kBackwards = {
      {15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0}};
  return hn::ReverseBlocks(d, hn::TableLookupBytes(bytes, hn::LoadDup128(d, kBackwards.data())));
#elif HWY_TARGET == HWY_NEON
  const uint8x16_t halves = vrev64q_u8(bytes.raw);
  return (void)d, hn::Vec<D>(vextq_u8(halves, halves, 8));
#else
  return hn::Reverse(d, bytes);
#endif
}

template <bool kSeek, class D>
unsigned MirrorSeeking(D d, std::string_view text, int special, uint8_t* out) {
  const size_t lanes = hn::Lanes(d);
  const size_t size = text.size();
  const uint8_t* p = DataOf(text);
  bool has_special = false;
  bool has_wide = false;
  if (size < lanes) {
    std::reverse_copy(p, p + size, out);
    has_special = std::find(p, p + size, special) != p + size;
    has_wide = std::any_of(p, p + size, [](uint8_t byte) { return byte >= 0x80; });
  } else {
    auto all = hn::Zero(d);
    auto specials = hn::FirstN(d, 0);
    const auto copy = [&](size_t at) HWY_ATTR __attribute__((always_inline)) {
      const auto bytes = hn::LoadU(d, p + at);
      all = hn::Or(all, bytes);
      if (kSeek) {
        specials = hn::Or(specials, hn::Eq(bytes, hn::Set(d, static_cast<uint8_t>(special))));
      }
      hn::StoreU(ReverseBytes(d, bytes), d, out + size - at - lanes);
    };
    // The text is read forwards, for the prefetcher, and all stores but the first are aligned
    // alike.
    copy(0);
    const size_t misalignment = reinterpret_cast<uintptr_t>(out + size) & (lanes - 1);
#pragma GCC unroll 4
    for (size_t at = misalignment; at + lanes < size; at += lanes) {
      PrefetchAhead(p + at + size);
      copy(at);
    }
    copy(size - lanes);
    has_special = special >= 0 && !hn::AllFalse(d, specials);
    has_wide = !hn::AllFalse(d, hn::TestBit(all, hn::Set(d, 0x80)));
  }
  return (has_special ? 1 : 0) | (has_wide ? 2 : 0);
}

// For less than a vector.
HWY_INLINE unsigned MirrorShort(std::string_view text, int special, uint8_t* out) {
#if HWY_TARGET <= HWY_AVX3 && !HWY_MEM_OPS_MIGHT_FAULT
  const Bytes d;
  const size_t spare = hn::Lanes(d) - text.size();
  // The text goes in the last lanes, which come out first.
  const auto lanes = hn::Not(hn::FirstN(d, spare));
  const auto bytes = hn::MaskedLoad(
      lanes, d, reinterpret_cast<const uint8_t*>(reinterpret_cast<uintptr_t>(text.data()) - spare));
  hn::BlendedStore(ReverseBytes(d, bytes), hn::FirstN(d, text.size()), d, out);
  const auto specials = hn::And(lanes, hn::Eq(bytes, hn::Set(d, static_cast<uint8_t>(special))));
  return (special >= 0 && !hn::AllFalse(d, specials) ? 1 : 0) |
         (hn::AllFalse(d, hn::TestBit(bytes, hn::Set(d, 0x80))) ? 0 : 2);
#else
  return MirrorSeeking<true>(Bytes16(), text, special, out);
#endif
}

unsigned Mirror(std::string_view text, int special, uint8_t* out) {
  if (text.size() < hn::Lanes(Bytes())) return MirrorShort(text, special, out);
  return special < 0 ? MirrorSeeking<false>(Bytes(), text, special, out)
                     : MirrorSeeking<true>(Bytes(), text, special, out);
}

// Stores `make(i)`, the vector of words from i on, for all of a stream.
template <class Make>
HWY_INLINE bool StoreStream(size_t words, uint64_t* out, const Make& make) {
  const Words d;
  auto any = hn::Zero(d);
  for (size_t first = 0; first < words; first += kStreamAlignment) {
#pragma GCC unroll 4
    for (size_t i = 0; i < kStreamAlignment; i += hn::Lanes(d)) {
      const auto vector = make(first + i);
      hn::Store(vector, d, out + first + i);
      any = hn::Or(any, vector);
    }
  }
  return !hn::AllTrue(d, hn::Eq(any, hn::Zero(d)));
}

// Writes the stream of the bytes that pass `test`, or with `flip`, of those that fail it.
template <class Test>
HWY_INLINE bool StreamOf(const Test test, bool flip, const uint8_t* bytes, size_t words,
                         uint64_t* out) {
  for (size_t i = 0; i < words; i += 4, bytes += 4 * 64) {
#pragma GCC unroll 4
    for (size_t j = 0; j < 4; ++j) StoreBits(test, bytes + 64 * j, out + i + j);
  }
  const Words d;
  return StoreStream(words, out, [=](size_t i) HWY_ATTR {
    return hn::Xor(hn::Load(d, out + i), hn::Set(d, flip ? ~uint64_t{0} : 0));
  });
}

bool ClassStream(const ByteClass& members, const uint8_t* bytes, size_t words, uint64_t* out) {
  const bool inverted = members.set.Contains(0xFF);
  switch (members.form) {
    case ByteClass::Form::kByte:
      return StreamOf([byte = members.low](auto d, const uint8_t* p)
                          HWY_ATTR { return hn::Eq(hn::Load(d, p), hn::Set(d, byte)); },
                      inverted, bytes, words, out);
    case ByteClass::Form::kRange:
      return StreamOf([low = members.low, high = members.high](auto d, const uint8_t* p)
                          HWY_ATTR { return Outside(d, hn::Load(d, p), low, high); },
                      !inverted, bytes, words, out);
    case ByteClass::Form::kFoldedRange:
      return StreamOf(
          [low = members.low, high = members.high](auto d, const uint8_t* p)
              HWY_ATTR { return Outside(d, hn::Or(hn::Load(d, p), hn::Set(d, 0x20)), low, high); },
          !inverted, bytes, words, out);
    case ByteClass::Form::kAscii: {
      std::array<NibbleTable, 2> rows = members.rows;
      for (uint8_t& row : rows[0]) row ^= inverted ? 0xFF : 0;
      return StreamOf([rows](auto d, const uint8_t* p)
                          HWY_ATTR { return Members<true>(d, rows, hn::Load(d, p)); },
                      inverted, bytes, words, out);
    }
    default:
      return StreamOf([rows = members.rows](auto d, const uint8_t* p)
                          HWY_ATTR { return Members(d, rows, hn::Load(d, p)); },
                      false, bytes, words, out);
  }
}

// The words at `p` of a stream that is shifted up by 1 to 63 bits.
HWY_INLINE hn::Vec<Words> ShiftedUp(const uint64_t* p, int shift) {
  const Words d;
  return hn::Or(hn::ShiftLeftSame(hn::LoadU(d, p), shift),
                hn::ShiftRightSame(hn::LoadU(d, p - 1), 64 - shift));
}

bool ShiftAndOr(const uint64_t* a, unsigned shift, const uint64_t* b, const uint64_t* c,
                size_t words, uint64_t* out) {
  const Words d;
  const auto finish = [&](const auto& first) HWY_ATTR {
    const auto both = [&](size_t i) HWY_ATTR { return hn::And(first(i), hn::Load(d, b + i)); };
    if (c == nullptr) return StoreStream(words, out, both);
    return StoreStream(words, out,
                       [&](size_t i) HWY_ATTR { return hn::Or(both(i), hn::Load(d, c + i)); });
  };
  if (shift == 0) return finish([&](size_t i) HWY_ATTR { return hn::Load(d, a + i); });
  return finish([&](size_t i) HWY_ATTR { return ShiftedUp(a + i, static_cast<int>(shift)); });
}

bool ShiftXor(const uint64_t* a, unsigned shift, const uint64_t* b, size_t words, uint64_t* out) {
  const Words d;
  return StoreStream(words, out, [&](size_t i) HWY_ATTR {
    const auto first =
        shift == 0 ? hn::Load(d, a + i) : ShiftedUp(a + i + 1, static_cast<int>(64 - shift));
    return hn::Xor(first, hn::Load(d, b + i));
  });
}

// Adding a seed to its run clears the run from there up.
HWY_INLINE uint64_t FillWord(uint64_t seeds, uint64_t runs, uint64_t carry) {
  return seeds | (runs & ~(seeds + runs + carry));
}

// So filling a stream is one long addition. Each word takes its carry from the word below as if
// that had none itself, which is right unless a carry passes through a whole word; then the words
// are added one by one.
bool Fill(const uint64_t* seeds, const uint64_t* runs, size_t words, uint64_t* out) {
  const Words d;
  auto passed_through = hn::Zero(d);
  const bool any = StoreStream(words, out, [&](size_t i) HWY_ATTR {
    const auto filled = [](auto seed, auto run, auto carry) HWY_ATTR {
      return hn::Or(seed, hn::AndNot(hn::Add(hn::Add(seed, run), carry), run));
    };
    const auto below = filled(hn::LoadU(d, seeds + i - 1), hn::LoadU(d, runs + i - 1), hn::Zero(d));
    const auto carry = hn::ShiftRight<63>(below);
    const auto run = hn::Load(d, runs + i);
    const auto full = hn::VecFromMask(d, hn::Eq(run, hn::Set(d, ~uint64_t{0})));
    passed_through = hn::Or(passed_through, hn::And(full, carry));
    return filled(hn::Load(d, seeds + i), run, carry);
  });
  if (hn::AllTrue(d, hn::Eq(passed_through, hn::Zero(d)))) return any;
  uint64_t carry = 0;
  for (size_t i = 0; i < words; ++i) {
    out[i] = FillWord(seeds[i], runs[i], carry);
    carry = out[i] >> 63;
  }
  return true;
}

size_t CountBits(const uint64_t* stream, size_t words) {
  const Words d;
  auto counts = hn::Zero(d);
  for (size_t i = 0; i < words; i += hn::Lanes(d)) {
    counts = hn::Add(counts, hn::PopulationCount(hn::Load(d, stream + i)));
  }
  return hn::GetLane(hn::SumOfLanes(d, counts));
}

void StepPositions(const ShiftMasks& masks, const uint64_t* state, const uint64_t* accepts,
                   uint64_t* taken, uint64_t* next) {
  const Words d;
  for (size_t i = 0; i < masks.words; i += hn::Lanes(d)) {
    const auto at = [i, d](const uint64_t* p, size_t back)
                        HWY_ATTR { return hn::LoadU(d, p + i - back); };
    const auto here = hn::And(at(state, 0), at(accepts, 0));
    const auto below = hn::And(hn::And(at(state, 1), at(accepts, 1)), at(masks.advances, 1));
    const auto advanced =
        hn::Or(hn::ShiftLeft<1>(hn::And(here, at(masks.advances, 0))), hn::ShiftRight<63>(below));
    hn::StoreU(here, d, taken + i);
    hn::StoreU(hn::Or(advanced, hn::And(here, at(masks.loops, 0))), d, next + i);
  }
}
