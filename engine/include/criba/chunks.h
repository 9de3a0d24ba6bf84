// Passing input of any size through stages of work, in chunks of whole lines. This is the layer
// under ScanLines, for programs that have work of their own to do in parallel.
//
// The input is cut at line ends into chunks, which many threads work on while the results come out
// in order. Memory is a few chunks for each thread, plus the longest line. A small input starts no
// threads, the lines of a slow pipe are seen as they arrive, and a scan that is told to stop does
// not wait for more input. Files are read and never mapped, so truncating one does no harm.
#pragma once

#include <criba/export.h>
#include <criba/result.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

namespace criba {

struct ReadResult {
  size_t size = 0;         // How many bytes were stored.
  bool end = false;        // No more will come.
  std::string error = {};  // With `end`: why, if the input ended badly.
};

// Stores the next bytes of an input, as many as are at hand. With `wait` it blocks until it has
// some or the input ends. Without, it should return none rather than block for long.
using Reader = std::function<ReadResult(std::span<char> into, bool wait)>;

// Reads a descriptor from its position, and leaves it open. A pipe's capacity is raised.
CRIBA_EXPORT Reader DescriptorReader(int descriptor);

struct BufferSource {
  std::string_view bytes;
};
struct FileSource {
  std::string path;
};
// A regular file is read in parallel, from its position, which stays as it is, up to the size that
// it had at the start. Anything else is read as by DescriptorReader.
struct DescriptorSource {
  int descriptor = -1;
};
using Source = std::variant<BufferSource, FileSource, DescriptorSource, Reader>;

struct ScanOptions {
  // At most this many threads, and no more than there are cores. 0 is all cores.
  size_t threads = 0;
  // Only the lines that start in [begin, end): adjacent ranges give each line exactly once.
  uint64_t begin = 0;
  uint64_t end = UINT64_MAX;
  // Whether lines are numbered, which takes a pass over them. The lines before `begin` are counted
  // too, unless `first_line` gives the number of the first line after them.
  bool number_lines = true;
  uint64_t first_line = 0;
  // A line of more bytes than this ends the scan with an error.
  size_t max_line = size_t{1} << 30;
  // The bytes of a chunk. 0 picks a size that stays in a core's cache.
  size_t chunk_size = 0;
};

// Why a scan ended early. All the whole lines before `offset` have been delivered.
struct ScanError {
  enum class Cause : uint8_t { kRead, kLongLine };

  Cause cause = Cause::kRead;
  uint64_t offset = 0;
  std::string message;
};

// One or more whole lines. Only the input's last line may lack its terminator.
struct Chunk {
  std::string_view text;
  uint64_t offset = 0;      // Of `text` in the input.
  uint64_t first_line = 0;  // As Line::number, and known from the first ordered stage on.
  size_t slot = 0;          // Under ScanSlots(), and unique among the chunks under way.
};

// A step that each chunk takes. If `run` returns false, its chunk is the last to take all the
// steps.
struct Stage {
  // Whether chunks come one at a time in the input's order, or on many threads at once.
  bool ordered = false;
  std::function<bool(const Chunk&)> run;
};

// How many chunks may be under way at once. Keep what passes between stages in a vector this long.
CRIBA_EXPORT size_t ScanSlots(const ScanOptions& options);

// Passes each chunk through all the stages in turn. Gives the number of bytes that took them all.
CRIBA_EXPORT Result<uint64_t, ScanError> ScanChunks(const Source& source, char terminator,
                                                    std::span<const Stage> stages,
                                                    const ScanOptions& options = {});

}  // namespace criba
