// The kernel that runs a whole circuit on a short text. Part of targets.cc.
//
// Vectors find the classes. The other gates work on plain words, which carry bits from one to the
// next faster than the lanes of one vector can.

template <size_t kWords>
struct ShortStreams {
  using Stream = ShortCircuit::Stream;

  // Sets each word of `out` to `make(i)`, from the lowest up. Returns their union.
  template <class Make>
  static HWY_INLINE uint64_t Store(Stream& out, const Make& make) {
    uint64_t any = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < kWords; ++i) any |= out[i] = make(i);
    return any;
  }

  HWY_INLINE uint64_t Class(const ByteClass& members, Stream& out) const {
    if (members.form == ByteClass::Form::kByte) {
      const uint64_t flip = members.has[0xFF] ? ~uint64_t{0} : 0;
      return Store(
          out, [&](size_t i) HWY_ATTR { return BitsOfByte(members.low, bytes + 64 * i) ^ flip; });
    }
    return Store(out, [&](size_t i) HWY_ATTR { return Bits64(IsMember{members}, bytes + 64 * i); });
  }

  HWY_INLINE uint64_t ShiftAndOr(const Gate& gate, Stream& out) const {
    const Stream& a = streams[gate.a];
    const Stream& b = streams[gate.b];
    const Stream& c = streams[gate.c];
    const unsigned shift = gate.shift;
    uint64_t carried = 0;
    return Store(out, [&](size_t i) HWY_ATTR {
      const uint64_t word = a[i];
      return ((word << shift | std::exchange(carried, word >> 1 >> (63 - shift))) & b[i]) | c[i];
    });
  }

  HWY_INLINE uint64_t ShiftXor(const Gate& gate, Stream& out) const {
    const Stream& a = streams[gate.a];
    const Stream& b = streams[gate.b];
    const unsigned shift = gate.shift;
    return Store(out, [&](size_t i) HWY_ATTR {
      return (a[i] >> shift | (i + 1 < kWords ? a[i + 1] << 1 << (63 - shift) : 0)) ^ b[i];
    });
  }

  HWY_INLINE uint64_t Fill(const Gate& gate, Stream& out) const {
    const Stream& seeds = streams[gate.a];
    const Stream& runs = streams[gate.b];
    uint64_t word = 0;
    return Store(out,
                 [&](size_t i) HWY_ATTR { return word = FillWord(seeds[i], runs[i], word >> 63); });
  }

  // Returns whether the loop's variable has grown.
  [[nodiscard]] HWY_INLINE bool Grow(const Gate& loop) const {
    Stream& variable = streams[loop.c];
    uint64_t news = 0;
    Store(variable, [&](size_t i) HWY_ATTR {
      news |= streams[loop.b][i] & ~variable[i];
      return streams[loop.b][i] | variable[i];
    });
    return news != 0;
  }

  HWY_INLINE uint64_t Copy(Wire wire, Stream& out) const {
    return Store(out, [&](size_t i) HWY_ATTR { return streams[wire][i]; });
  }

  [[nodiscard]] ShortCircuit::End Run(const ShortCircuit& circuit) const {
    const std::span<const Gate> gates = circuit.gates;
    size_t rounds_left = 24;
    for (size_t wire = circuit.inputs; wire < gates.size(); ++wire) {
      const Gate& gate = gates[wire];
      Stream& out = streams[wire];
      uint64_t any = 1;
      if (gate.kind == Gate::Kind::kShiftAndOr) {
        any = ShiftAndOr(gate, out);
      } else if (gate.kind == Gate::Kind::kClass) {
        any = Class(circuit.classes[gate.a], out);
      } else if (gate.kind == Gate::Kind::kFill) {
        any = Fill(gate, out);
      } else if (gate.kind == Gate::Kind::kShiftXor) {
        any = ShiftXor(gate, out);
      } else if (gate.kind == Gate::Kind::kVariable) {
        any = Copy(gate.a, out);
      } else if (!Grow(gate)) {
        any = Copy(gate.b, out);
      } else {
        if (--rounds_left == 0) return ShortCircuit::End::kOverworked;
        wire = gate.c;
      }
      if ((any | static_cast<uint64_t>(!gate.needed)) == 0) return ShortCircuit::End::kEmpty;
    }
    return ShortCircuit::End::kDone;
  }

  const uint8_t* bytes;
  Stream* streams;
};

ShortCircuit::End RunCircuit(const ShortCircuit& circuit, const uint8_t* bytes, size_t words) {
  return words == 2 ? ShortStreams<2>{bytes, circuit.streams}.Run(circuit)
                    : ShortStreams<4>{bytes, circuit.streams}.Run(circuit);
}
