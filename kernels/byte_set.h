// Sets of bytes: as bits, to compute with, and as shuffle tables, to scan with.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace criba::kernels {

class ByteSet {
 public:
  static ByteSet Of(uint8_t byte) { return Range(byte, byte); }
  static ByteSet All() { return ~ByteSet(); }
  static ByteSet Range(unsigned first, unsigned last) {
    ByteSet set;
    for (unsigned word = first / 64; word <= last / 64; ++word) {
      set.words_[word] = ~uint64_t{0};
      if (word == first / 64) set.words_[word] <<= first % 64;
      if (word == last / 64) set.words_[word] &= ~uint64_t{0} >> (63 - last % 64);
    }
    return set;
  }

  void Add(uint8_t byte) { words_[byte / 64] |= uint64_t{1} << (byte % 64); }
  [[nodiscard]] bool Contains(uint8_t byte) const {
    return (words_[byte / 64] >> (byte % 64) & 1) != 0;
  }
  [[nodiscard]] bool empty() const { return (words_[0] | words_[1] | words_[2] | words_[3]) == 0; }
  [[nodiscard]] bool ascii() const { return (words_[2] | words_[3]) == 0; }
  [[nodiscard]] size_t size() const {
    // Most sets are a range or two, and the baseline x86 cannot count bits.
    size_t count = 0;
    ForEachRange([&](size_t first, size_t end) { count += end - first; });
    return count;
  }

  // The least and the greatest member of a set that is not empty.
  [[nodiscard]] uint8_t min() const {
    size_t word = 0;
    while (words_[word] == 0) ++word;
    return static_cast<uint8_t>(64 * word + std::countr_zero(words_[word]));
  }
  [[nodiscard]] uint8_t max() const {
    size_t word = 3;
    while (words_[word] == 0) --word;
    return static_cast<uint8_t>(64 * word + 63 - std::countl_zero(words_[word]));
  }

  // Its members, each with the bit 0x20 cleared.
  [[nodiscard]] ByteSet Folded() const {
    ByteSet folded = *this;
    for (uint64_t& word : folded.words_) word = (word | word >> 32) & 0xFFFFFFFF;
    return folded;
  }

  template <class Visit>
  void ForEach(Visit visit) const {
    for (size_t word = 0; word < 4; ++word) {
      for (uint64_t bits = words_[word]; bits != 0; bits &= bits - 1) {
        visit(static_cast<uint8_t>(64 * word + std::countr_zero(bits)));
      }
    }
  }

  // Calls `visit(first, end)` on ranges that make up the set.
  template <class Visit>
  void ForEachRange(Visit visit) const {
    for (size_t word = 0; word < 4; ++word) {
      for (uint64_t bits = words_[word]; bits != 0;) {
        const uint64_t carried = bits + (bits & -bits);
        visit(64 * word + std::countr_zero(bits), 64 * word + std::countr_zero(carried));
        bits &= carried;
      }
    }
  }

  ByteSet& operator|=(const ByteSet& other) {
    for (size_t word = 0; word < 4; ++word) words_[word] |= other.words_[word];
    return *this;
  }
  friend ByteSet operator|(ByteSet a, const ByteSet& b) { return a |= b; }
  friend ByteSet operator&(const ByteSet& a, const ByteSet& b) { return ~(~a | ~b); }
  friend ByteSet operator~(ByteSet set) {
    for (uint64_t& word : set.words_) word = ~word;
    return set;
  }
  friend auto operator<=>(const ByteSet&, const ByteSet&) = default;  // NOLINT(*-use-nullptr)

 private:
  std::array<uint64_t, 4> words_{};
};

// What one byte shuffle looks up.
struct alignas(16) NibbleTable : std::array<uint8_t, 16> {};

// For each half of the bytes and each low nibble, one bit for each high nibble.
using ClassRows = std::array<NibbleTable, 2>;

// A ByteSet in the form that the kernels test.
struct ByteClass {
  // The simplest description of the set or, if that holds the byte 0xFF, of its complement.
  enum class Form : uint8_t { kNone, kByte, kRange, kFoldedRange, kAscii, kAny };

  ByteClass() = default;
  explicit ByteClass(const ByteSet& members) : set(members) {
    set.ForEach([this](uint8_t byte) {
      rows[byte >> 7][byte & 15] |= 1U << (byte >> 4 & 7);
      has[byte] = true;
    });
    const ByteSet plain = set.Contains(0xFF) ? ~set : set;
    if (plain.empty()) return;
    const ByteSet upper = plain.Folded();
    if (plain.size() == 2 * upper.size() && upper == ByteSet::Range(upper.min(), upper.max())) {
      form = Form::kFoldedRange;
      low = upper.min() | 0x20;
      high = upper.max() | 0x20;
      return;
    }
    low = plain.min();
    high = plain.max();
    form = low == high                          ? Form::kByte
           : plain == ByteSet::Range(low, high) ? Form::kRange
           : plain.ascii()                      ? Form::kAscii
                                                : Form::kAny;
  }

  ClassRows rows{};
  ByteSet set;
  Form form = Form::kNone;
  uint8_t low = 0;
  uint8_t high = 0;
  std::array<bool, 256> has{};  // For scalar code.
};

}  // namespace criba::kernels
