// Cutting an input into chunks of whole lines. Cutting is serial, and so does as little as the
// input allows: where a chunk's bytes can be fetched by position, that is left to the thread that
// will search them.
#pragma once

#include <criba/chunks.h>

#include <memory>
#include <optional>

#include "engine/scan/chunk_buffer.h"

namespace criba::detail {

struct CutRules {
  char terminator = '\n';
  size_t chunk_size = 0;  // No more than `max_line`, so that a longer line never hides in a chunk.
  size_t long_line = 0;   // A longer line is cut only when no other chunk is under way.
  size_t max_line = 0;

  [[nodiscard]] ScanError LineTooLong(uint64_t offset) const {
    return {ScanError::Cause::kLongLine, offset,
            "the line at byte " + std::to_string(offset) + " is longer than the limit of " +
                std::to_string(max_line) + " bytes"};
  }
};

// The bytes [offset, offset + size) of the input, which are in `text` once they are loaded.
struct Cut {
  uint64_t offset = 0;
  size_t size = 0;
  std::string_view text;
  ChunkBuffer buffer;
};

class Cutter {
 public:
  enum class Outcome : uint8_t {
    kCut,
    kNeedsToBeAlone,  // The next chunk is a long line, or has not arrived.
    kEnd,
  };

  virtual ~Cutter() = default;

  // Makes the next cut. `alone` says that no other chunk is under way.
  virtual Result<Outcome, ScanError> Next(Cut& cut, bool alone) = 0;
  // Sets the text of a cut. Many threads may do so at once.
  virtual std::optional<ScanError> Load(Cut& /*cut*/) const { return std::nullopt; }
  // A hint, before the first cut, that only the lines that start in [begin, end) are wanted.
  virtual void Seek(uint64_t /*begin*/, uint64_t /*end*/) {}
  // The bytes that are still to be cut, or UINT64_MAX if that is not known.
  [[nodiscard]] virtual uint64_t remaining() const { return UINT64_MAX; }
  // Whether the text of a cut is in its buffer.
  [[nodiscard]] virtual bool Copies() const { return true; }
};

std::unique_ptr<Cutter> CutBuffer(std::string_view bytes, const CutRules& rules);
// The input is the `size` bytes from `start` of a regular file.
std::unique_ptr<Cutter> CutFile(int descriptor, uint64_t start, uint64_t size,
                                const CutRules& rules);
// The cutter refers to `reader`.
std::unique_ptr<Cutter> CutStream(const Reader& reader, const CutRules& rules);

}  // namespace criba::detail
