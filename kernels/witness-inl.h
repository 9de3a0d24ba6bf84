// The kernel that drops a sieve's candidates that lack a witness. Part of targets.cc.
//
// It takes no branch on what it reads, so a candidate that goes costs a few nanoseconds.

// `p` is the first place, and the text has `left` bytes from there on.
HWY_INLINE bool HasWitness(const Witness& witness, const uint8_t* p, size_t left) {
  const uint64_t signs = Bits64(
      [&](auto d, const uint8_t* at) HWY_ATTR {
        const auto has = [&](size_t i) HWY_ATTR {
          return Members(d, witness.signs[i], hn::LoadU(d, at + witness.offsets[i]));
        };
        return hn::And(hn::And(has(0), has(1)), has(2));
      },
      p);
  const uint64_t passable =
      Bits64([&](auto d, const uint8_t* at)
                 HWY_ATTR { return Members(d, witness.passable, hn::LoadU(d, at)); },
             p);
  const uint64_t stops = ~(passable & LowBits(std::min(witness.slack, left)));
  const uint64_t places = (stops ^ (stops - 1)) & LowBits(left);
  return ((signs & places) | (stops == 0 ? 1 : 0)) != 0;
}

size_t KeepWitnessed(const Witness& witness, std::string_view text, std::span<uint32_t> positions) {
  constexpr size_t kWindow = 64 + Witness::kMaxOffset;
  size_t kept = 0;
  for (const uint32_t position : positions) {
    const size_t place = std::min(position + witness.distance, text.size());
    const size_t left = text.size() - place;
    positions[kept] = position;
    if (left >= kWindow) [[likely]] {
      kept += HasWitness(witness, DataOf(text) + place, 64) ? 1 : 0;
    } else {
      const size_t last_offset = *std::ranges::max_element(witness.offsets);
      alignas(64) std::array<uint8_t, 128> copy;
      const uint8_t* p = CopyPadded(DataOf(text) + place, left, copy);
      kept += HasWitness(witness, p, left - std::min(left, last_offset)) ? 1 : 0;
    }
  }
  return kept;
}
