// The SIMD kernels: plain tables and bytes in, positions or bits out.
//
// Each is compiled for every Highway target, and gives the same result on all, except that a sieve
// may be finer on some. None reads a byte outside the text that it is given.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "kernels/byte_set.h"

namespace criba::kernels {

// Two bytes that must stand at some offsets from a position.
struct Signpost {
  std::array<ByteClass, 2> bytes;
  std::array<uint8_t, 2> offsets{};  // The second is no less than the first.
};

// Three bytes that must stand at some offsets from a place. That place is `distance` after a
// position, or up to `slack` further on if all the bytes on the way are `passable`.
struct Witness {
  static constexpr size_t kSigns = 3;
  static constexpr size_t kMaxOffset = 7;

  std::array<ClassRows, kSigns> signs{};
  ClassRows passable{};
  std::array<uint8_t, kSigns> offsets{};
  size_t distance = 0;
  size_t slack = 0;
};

// A run of characters. Their class is given by their first bytes, which are ASCII or start two or
// three bytes of UTF-8; it holds all that have the right number of further bytes after those.
struct CharacterRun {
  size_t end = 0;
  size_t count = 0;
};

// A run of a class that takes all that it can, and the byte after it. That is either a separator,
// which is ASCII and not NUL; or any ASCII, if other bytes could start further members; or any.
struct Field {
  const ByteClass* members = nullptr;
  size_t min = 0;
  size_t max = 0;
  uint32_t start_slot = 0;
  uint32_t end_slot = 0;
  uint8_t separator = 0;
  uint8_t mask = 0x80;  // The bits of the byte that must be those of `separator`.
  // Whether `members` is for a CharacterRun. Its size is still in bytes, and it may end early, but
  // then before a byte beyond ASCII.
  bool of_characters = false;
};

struct FieldsPassed {
  size_t count = 0;
  bool refuted = false;  // Whether the next one fails before ASCII, and so for certain.
};

// One run of a sieve. It tests the positions from `at` on, a stretch at a time, and stores those
// that pass as distances from there. It advances `at`, and stops once it has `wanted` or is past
// `stop`. A position is tested only if all of its probes fall inside the text.
struct Scan {
  static constexpr size_t kMaxStretch = 4096;
  // `out` has room for this many more than are wanted.
  static constexpr size_t kSlack = kMaxStretch + 2;

  std::string_view text;
  size_t at = 0;       // For grams, a multiple of 4.
  size_t stop = 0;     // Less than 4 GiB ahead.
  size_t stretch = 0;  // A multiple of 512. It doubles as the run goes on.
  size_t wanted = 0;
  uint32_t* out = nullptr;
};

// A position passes if, for each probe, the byte at `offset`, ORed with `fold`, is in [low, high].
struct RangeProbes {
  struct Probe {
    uint8_t offset = 0;
    uint8_t fold = 0;
    uint8_t low = 0;
    uint8_t high = 0;
  };

  std::array<Probe, 4> probes{};
  uint8_t count = 0;   // From 1 to 4.
  uint8_t extent = 0;  // More than any offset.
  bool exact = false;  // Whether each probe is for one byte.
};

// A position passes if some bucket, of eight, is in the entry of every probe for the nibble at its
// offset (Teddy, with the two nibbles of a byte chosen independently).
struct NibbleProbes {
  // How many probes are of low nibbles, and how many more of high ones.
  struct Layout {
    uint8_t low = 0;
    uint8_t high = 0;
  };
  static constexpr std::array<Layout, 6> kLayouts = {
      {{2, 0}, {3, 0}, {4, 0}, {6, 0}, {3, 2}, {4, 3}}};

  std::array<NibbleTable, 8> buckets{};
  // For each probe of a low nibble, the same for the low seven bits. A target that can look these
  // up as fast lets far less through.
  std::array<std::array<uint8_t, 128>, 6> fine_buckets{};
  std::array<uint8_t, 8> offsets{};
  bool ascii = false;  // Whether no byte beyond ASCII need pass a probe of a low nibble.
  uint8_t layout = 0;  // An index into kLayouts.
  uint8_t extent = 0;  // More than any offset.
};

// A Bloom filter of q-grams. A position passes if it is a multiple of `stride` and the word that
// its gram's hash selects has both of that hash's bits.
struct GramFilter {
  static constexpr uint32_t kFirstFactor = 0x9E3779B1;
  static constexpr uint32_t kSecondFactor = 0x85EBCA77;

  // `bytes` holds the eight bytes at a position, the first one lowest.
  [[nodiscard]] uint32_t Hash(uint64_t bytes) const {
    bytes &= mask;
    return static_cast<uint32_t>(bytes) * kFirstFactor +
           static_cast<uint32_t>(bytes >> 32) * kSecondFactor;
  }
  [[nodiscard]] uint32_t WordOf(uint32_t hash) const { return hash >> shift; }
  [[nodiscard]] uint32_t BitsOf(uint32_t hash) const {
    return 1U << (hash >> (shift - 5) & 31) | 1U << (hash >> (shift - 10) & 31);
  }

  const uint32_t* words = nullptr;  // 2 to the power of 32 - shift of them.
  uint64_t mask = 0;                // The bits of the eight bytes that make up a gram.
  uint8_t shift = 0;                // From 10 to 31.
  uint8_t stride = 1;               // 1, 2 or 4.
  uint8_t extent = 0;               // The bytes in a gram.
};

// A filter of q-grams that fits in registers. Each probe hashes one byte of a gram and the next, or
// the last and the first. A position passes if some bucket, of a group's eight, is in the entry of
// every probe for its hash.
struct PairFilter {
  static constexpr size_t kMinExtent = 3;
  static constexpr size_t kMaxExtent = 8;
  // Neither byte's case counts.
  static constexpr uint8_t kKept = 0x5F;
  static constexpr std::array<uint8_t, 64> kScrambled = [] {
    std::array<uint8_t, 64> scrambled{};
    for (uint32_t i = 0; i < scrambled.size(); ++i) {
      scrambled[i] = static_cast<uint8_t>((i % 32 + 1) * GramFilter::kFirstFactor >> 25);
    }
    return scrambled;
  }();

  static uint8_t Hash(uint8_t first, uint8_t second) {
    return kScrambled[first % 64] ^ (second & kKept);
  }

  struct alignas(64) Group {
    std::array<std::array<uint8_t, 128>, kMaxExtent> rows{};
  };

  std::span<const Group> groups;  // One or more.
  uint8_t extent = 0;             // The bytes in a gram, and the probes.
};

// Bit streams have one bit for each byte of a block. They are aligned to kStreamAlignment words and
// a multiple of that long. The word before one is zero, and the word after it can be read.
inline constexpr size_t kStreamAlignment = 8;

// A stream of a circuit, by the number of the gate that makes it.
using Wire = uint16_t;

// Its operands are earlier wires.
struct Gate {
  enum class Kind : uint8_t {
    kInput,       // Given from outside.
    kClass,       // The members of class number a.
    kShiftAndOr,  // (a << shift & b) | c
    kShiftXor,    // (a >> shift) ^ b
    kFill,        // From each bit of a to the top of its run in b.
    kVariable,    // At first, a.
    kLoop,        // b, once the variable c has grown from a to a | b and stopped changing.
  };

  Kind kind = Kind::kInput;
  uint8_t shift = 0;
  Wire a = 0;
  Wire b = 0;
  Wire c = 0;
  bool in_loop = false;  // Whether it depends on a loop's variable.
  bool needed = false;   // Whether the result is empty if this is.

  friend auto operator<=>(const Gate&, const Gate&) = default;  // NOLINT(*-use-nullptr)
};

// The streams of a text as short as a line. They have two or four words, of 64 aligned bytes each.
struct ShortCircuit {
  static constexpr size_t kMaxWords = 4;
  using Stream = std::array<uint64_t, kMaxWords>;
  // It stops at a needed stream that is empty, and if loops go round too often.
  enum class End : uint8_t { kDone, kEmpty, kOverworked };

  std::span<const Gate> gates;
  size_t inputs = 0;  // How many of the first gates are.
  const ByteClass* classes = nullptr;
  Stream* streams = nullptr;  // One for each gate.
};

// One byte for each character of a text, and where that character is.
struct Recoding {
  // The code of each character below U+10000, where ASCII is its own. If null, bytes are
  // characters.
  const uint8_t* table = nullptr;
  uint8_t* codes = nullptr;
  uint16_t* positions = nullptr;
  size_t count = 0;
};

// The masks that move all positions of a bit-parallel NFA at once, padded as bit streams are.
struct ShiftMasks {
  const uint64_t* advances = nullptr;  // Positions followed by the next one.
  const uint64_t* loops = nullptr;     // Positions followed by themselves.
  size_t words = 0;
};

struct Kernels {
  // The time that going over a text takes, in tenths of that with 32-byte vectors.
  int (*relative_time)();
  bool has_fine_probes;

  size_t (*count_byte)(std::string_view text, uint8_t byte);
  // The end of the run of other bytes that starts at `from`; and the start of the one that ends
  // there, or `floor` if that is later. These are made for runs about as long as lines.
  size_t (*find_byte)(std::string_view text, size_t from, uint8_t byte);
  size_t (*find_byte_back)(std::string_view text, size_t floor, size_t from, uint8_t byte);
  // The same for runs of members, which are mostly short.
  size_t (*skip)(const ByteClass& members, std::string_view text, size_t from);
  size_t (*skip_back)(const ByteClass& members, std::string_view text, size_t floor, size_t from);
  // The same for runs of positions that lack the signpost. Going forwards, the run also ends at a
  // byte that is not a member, and where the signpost would go past the end of the text.
  size_t (*seek)(const Signpost& signpost, const ByteClass& members, std::string_view text,
                 size_t from);
  size_t (*seek_back)(const Signpost& signpost, std::string_view text, size_t floor, size_t from);

  // The longest run from `from` on of the characters that `starts` gives.
  CharacterRun (*skip_characters)(const ByteClass& starts, std::string_view text, size_t from);

  // Moves `at` past one field after another, as far as the first that fails; if that is refuted,
  // to the end of its run. It stores their positions in `out`, which has a size_t for each slot.
  FieldsPassed (*split)(std::span<const Field> fields, std::string_view text, size_t& at,
                        void* out);

  // Each returns how many positions it stored.
  size_t (*scan_ranges)(const RangeProbes& probes, Scan& scan);
  size_t (*scan_nibbles)(const NibbleProbes& probes, Scan& scan);
  size_t (*scan_grams)(const GramFilter& filter, Scan& scan);
  // Null on targets where it would be slower than that.
  size_t (*scan_pairs)(const PairFilter& filter, Scan& scan);
  // Whether any position passes, at the least cost for a short text.
  bool (*any_ranges)(const RangeProbes& probes, std::string_view text);
  bool (*any_nibbles)(const NibbleProbes& probes, std::string_view text);
  // Keeps the positions that have the witness, and those for which the first 64 places cannot tell.
  // Returns how many.
  size_t (*keep_witnessed)(const Witness& witness, std::string_view text,
                           std::span<uint32_t> positions);

  // Copies `text` to `out` in reverse. Returns whether it holds `special` (unless that is negative)
  // in bit 0, and whether it holds a byte beyond ASCII in bit 1.
  unsigned (*mirror)(std::string_view text, int special, uint8_t* out);
  // Appends a code and a position for each character of `text` from `from` on, for as long as they
  // are valid, take up to three bytes, and are not `special`. It may write 64 entries more than it
  // counts. Returns where it stopped.
  size_t (*recode)(std::string_view text, size_t from, int special, Recoding& recoding);

  // Each of these writes the stream `out`, and returns whether it has any bit set.
  // The members among 64 * `words` aligned bytes.
  bool (*class_stream)(const ByteClass& members, const uint8_t* bytes, size_t words, uint64_t* out);
  // (a << shift & b) | c, for a shift under 64. A null `c` counts as zeros.
  bool (*shift_and_or)(const uint64_t* a, unsigned shift, const uint64_t* b, const uint64_t* c,
                       size_t words, uint64_t* out);
  // (a >> shift) ^ b, for a shift under 64.
  bool (*shift_xor)(const uint64_t* a, unsigned shift, const uint64_t* b, size_t words,
                    uint64_t* out);
  // The bits of `runs` from each bit of `seeds`, which is among them, to the top of its run.
  bool (*fill)(const uint64_t* seeds, const uint64_t* runs, size_t words, uint64_t* out);

  size_t (*count_bits)(const uint64_t* stream, size_t words);

  ShortCircuit::End (*run_circuit)(const ShortCircuit& circuit, const uint8_t* bytes, size_t words);

  // taken = state & accepts, and next = (taken & advances) << 1 | (taken & loops).
  void (*step_positions)(const ShiftMasks& masks, const uint64_t* state, const uint64_t* accepts,
                         uint64_t* taken, uint64_t* next);
};

struct Target {
  std::string_view name;  // Highway's, such as "AVX2".
  const Kernels* kernels = nullptr;
};

// The targets that this processor supports, the best first.
std::vector<Target> Supported();

// The best of those, or the best that is no better than the environment's CRIBA_SIMD.
Target Preferred() noexcept;

// Tests may store the kernels of any supported target here.
inline std::atomic<const Kernels*> active_kernels{nullptr};

inline const Kernels& Active() {
  const Kernels* kernels = active_kernels.load(std::memory_order_relaxed);
  if (kernels == nullptr) [[unlikely]] {
    kernels = Preferred().kernels;
    active_kernels.store(kernels, std::memory_order_relaxed);
  }
  return *kernels;
}

}  // namespace criba::kernels
