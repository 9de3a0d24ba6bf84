// A pattern as a circuit on bit streams (Parabix; Cameron et al., PACT 2014).
//
// A block of text is mirrored, one byte for each unit, and each class becomes a stream with one bit
// for each unit. A stream of markers has bit j set if the rest of the pattern can match from j
// units before the end of the block. Going through the pattern from its end to its start, a class
// is a shift and an AND, a choice is an OR, a run of n takes log n of those, and a starred class is
// one long addition. The last stream marks where matches start.
//
// As every stream on the way says whether the rest can match, the preferred match and its groups
// can then be read off by walking forwards, with no backtracking.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/nfa/alphabet.h"
#include "engine/nfa/tree.h"
#include "kernels/kernels.h"

namespace criba::detail {

// How lines end, for a search that takes each line as a whole text.
struct LineEnds {
  uint8_t terminator = '\n';
  bool strip_cr = false;

  friend bool operator==(const LineEnds&, const LineEnds&) = default;
};

struct StreamProgram {
  using Wire = kernels::Wire;
  using Gate = kernels::Gate;

  static constexpr Wire kZeros = 0;
  static constexpr Wire kOnes = 1;
  static constexpr Wire kPositions = 2;  // All positions of the block.
  static constexpr Wire kTextStart = 3;
  static constexpr Wire kTextEnd = 4;
  static constexpr Wire kFirstGate = 5;

  // One step of the forward walk. It makes its saves, skips some units, and then does its kind.
  struct Step {
    enum class Kind : uint8_t {
      kGoOn,       // To `next`.
      kChoose,     // To `next` if `rest` marks this position, or else to `argument`.
      kGreedyRun,  // Over `min` to `max` units of `members`, as many as end at a marker of `rest`.
      kLazyRun,    // The same, but as few.
      kMatch,      // With the label `argument`.
    };

    // The position `offset` units on goes to `slot`.
    struct Save {
      uint32_t slot = 0;
      uint32_t offset = 0;
    };

    Kind kind = Kind::kMatch;
    Wire members = kZeros;
    Wire rest = kZeros;
    uint32_t next = 0;
    uint32_t argument = 0;
    uint32_t min = 0;
    uint32_t max = 0;
    uint32_t skip = 0;
    std::vector<Save> saves;
  };

  // Whether streams can express the tree, and it is not plainly too large.
  static bool Suits(const Tree& tree, std::optional<LineEnds> lines);

  // With `lines`, `result` marks the starts of the lines that match. Nothing if the tree needs too
  // many gates. `alphabet` is needed for Encoding::kUtf8.
  static std::optional<StreamProgram> Compile(const Tree& tree, const Alphabet* alphabet,
                                              std::optional<LineEnds> lines);

  // What one block costs at most without loops, in the time of one kShiftAndOr.
  [[nodiscard]] size_t work() const { return gates.size() + (kClassWork - 1) * classes.size(); }
  static constexpr size_t kClassWork = 4;

  std::vector<Gate> gates;
  std::vector<ByteClass> classes;
  Wire result = kZeros;
  // The wires that leave the result empty if they are, in order; and whether each is made from the
  // text alone, with no markers.
  struct Checkpoint {
    Wire wire = kZeros;
    bool stands_alone = false;
  };
  std::vector<Checkpoint> checkpoints;
  std::vector<Step> walk;  // Empty if the streams tell only where matches start.
  uint32_t first_step = 0;

  std::optional<LineEnds> lines;
  Wire terminators = kZeros;
  // For UTF-8, a character beyond ASCII becomes the byte that `wide_codes` has for its symbol.
  const Alphabet* alphabet = nullptr;
  std::vector<uint8_t> wide_codes;
};

}  // namespace criba::detail
