// Cutting a buffer or a regular file. A cut looks only at the few bytes before the chunk's edge.
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "engine/scan/cutter.h"

namespace criba::detail {
namespace {

// Most lines are shorter than this, so one look finds a line end. Each further look is doubled.
constexpr size_t kFirstLook = 1024;
constexpr size_t kLargestLook = size_t{256} << 10;

// Fresh memory costs a page fault for each 4 KiB, which is several times the cost of reading into
// it, so a small file should reuse a small buffer: one that it fills a hundred times or so.
size_t ChunkSizeFor(uint64_t input_size, const CutRules& rules) {
  constexpr size_t kChunksWanted = 128;
  constexpr size_t kMostShrinking = 32;
  return std::clamp<uint64_t>(input_size / kChunksWanted, rules.chunk_size / kMostShrinking + 1,
                              rules.chunk_size);
}

class PositionalCutter : public Cutter {
 public:
  PositionalCutter(uint64_t size, const CutRules& rules)
      : size_(size), rules_(rules), chunk_size_(ChunkSizeFor(size, rules)) {}

  Result<Outcome, ScanError> Next(Cut& cut, bool alone) override {
    uint64_t end = size_ - next_ <= chunk_size_ ? size_ : LastLineStart(next_ + chunk_size_);
    if (end == next_ && next_ < size_) {
      const size_t limit = alone ? rules_.max_line : std::min(rules_.long_line, rules_.max_line);
      const uint64_t terminator = FindTerminator(next_, limit);
      if (terminator - next_ > limit) {
        if (alone) return rules_.LineTooLong(next_);
        return Outcome::kNeedsToBeAlone;
      }
      end = std::min(terminator + 1, size_);
    }
    if (error_ != 0) return ReadError(next_, error_);
    if (end == next_) return Outcome::kEnd;
    cut.offset = next_;
    cut.size = end - next_;
    next_ = end;
    return Outcome::kCut;
  }

  std::optional<ScanError> Load(Cut& cut) const override {
    const Result<std::string_view, int> text = Fetch(cut.offset, cut.size, cut.buffer);
    if (!text) return ReadError(cut.offset, text.error());
    cut.text = *text;
    return std::nullopt;
  }

  void Seek(uint64_t begin, uint64_t end) override {
    if (begin == 0) return;
    const uint64_t terminator = begin < size_ ? FindTerminator(begin - 1, end - begin) : size_;
    next_ = std::min(terminator + 1, size_);
    if (next_ >= end) next_ = size_;
  }

  [[nodiscard]] uint64_t remaining() const override { return size_ - next_; }

 private:
  // The bytes at a position, fewer if the input has shrunk; or an errno.
  virtual Result<std::string_view, int> Fetch(uint64_t offset, size_t size,
                                              ChunkBuffer& buffer) const = 0;

  static ScanError ReadError(uint64_t offset, int error) {
    return {ScanError::Cause::kRead, offset, std::generic_category().message(error)};
  }

  std::string_view Look(uint64_t offset, size_t size) {
    const Result<std::string_view, int> bytes = Fetch(offset, size, look_);
    if (!bytes) error_ = bytes.error();
    return bytes ? *bytes : std::string_view();
  }

  // The start of the line that crosses `edge`.
  uint64_t LastLineStart(uint64_t edge) {
    for (size_t look = kFirstLook; edge > next_; look = std::min(2 * look, kLargestLook)) {
      const uint64_t from = edge - std::min<uint64_t>(look, edge - next_);
      const size_t last = Look(from, edge - from).rfind(rules_.terminator);
      if (last != std::string_view::npos) return from + last + 1;
      edge = from;
    }
    return next_;
  }

  // The first terminator from `from` on, or the end of the input; or else, if that is more than
  // `limit` bytes away, some position that is too.
  uint64_t FindTerminator(uint64_t from, uint64_t limit) {
    uint64_t at = from;
    for (size_t look = kFirstLook; at < size_ && at - from <= limit;
         look = std::min(2 * look, kLargestLook)) {
      const std::string_view bytes = Look(at, std::min<uint64_t>(look, size_ - at));
      const size_t found = bytes.find(rules_.terminator);
      if (found != std::string_view::npos) return at + found;
      if (bytes.empty()) size_ = at;  // The file has shrunk.
      at += bytes.size();
    }
    return at;
  }

  uint64_t size_;
  CutRules rules_;
  size_t chunk_size_;
  uint64_t next_ = 0;
  ChunkBuffer look_;
  int error_ = 0;
};

class BufferCutter final : public PositionalCutter {
 public:
  BufferCutter(std::string_view bytes, const CutRules& rules)
      : PositionalCutter(bytes.size(), rules), bytes_(bytes) {}

  [[nodiscard]] bool Copies() const override { return false; }

 private:
  Result<std::string_view, int> Fetch(uint64_t offset, size_t size,
                                      ChunkBuffer& /*buffer*/) const override {
    return bytes_.substr(offset, size);
  }

  std::string_view bytes_;
};

class FileCutter final : public PositionalCutter {
 public:
  FileCutter(int descriptor, uint64_t start, uint64_t size, const CutRules& rules)
      : PositionalCutter(size, rules), descriptor_(descriptor), start_(start) {}

 private:
  Result<std::string_view, int> Fetch(uint64_t offset, size_t size,
                                      ChunkBuffer& buffer) const override {
    // The kernel copies fastest when both sides lie alike in their cache lines.
    constexpr size_t kCacheLine = 64;
    const uint64_t position = start_ + offset;
    char* into = buffer.Reserve(size + kCacheLine);
    into += (position - reinterpret_cast<uintptr_t>(into)) % kCacheLine;
    size_t filled = 0;
    while (filled < size) {
      const ssize_t got =
          pread(descriptor_, into + filled, size - filled, static_cast<off_t>(position + filled));
      if (got == 0) break;
      if (got < 0 && errno != EINTR) return int{errno};
      if (got > 0) filled += static_cast<size_t>(got);
    }
    return std::string_view(into, filled);
  }

  int descriptor_;
  uint64_t start_;
};

}  // namespace

std::unique_ptr<Cutter> CutBuffer(std::string_view bytes, const CutRules& rules) {
  return std::make_unique<BufferCutter>(bytes, rules);
}

std::unique_ptr<Cutter> CutFile(int descriptor, uint64_t start, uint64_t size,
                                const CutRules& rules) {
  return std::make_unique<FileCutter>(descriptor, start, size, rules);
}

}  // namespace criba::detail
