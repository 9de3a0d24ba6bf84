#include "io/growing_file.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/system.h"

namespace criba::command {
namespace {

// Enough for a line or more with its time stamp, which a refilled file will not repeat in place.
constexpr size_t kBytesRemembered = 1024;

}  // namespace

GrowingFile::GrowingFile(const OpenFile& file, const Settings& settings, bool was_truncated)
    : descriptor_(file.descriptor()),
      settings_(settings),
      text_(
          Decode([this](std::span<char> into, bool) { return ReadBytes(into); }, settings.decode)),
      skip_nuls_(was_truncated && settings.decode.terminator != '\0') {}

Reader GrowingFile::Batch() {
  return [this](std::span<char> into, bool) { return ReadLines(into); };
}

ReadResult GrowingFile::ReadBytes(std::span<char> into) {
  const ssize_t size = pread(descriptor_, into.data(), into.size(), position_);
  if (size < 0) return {0, true, LastErrorMessage()};
  // The size alone would miss a file that was truncated and has since grown past the position.
  // Looking after the read leaves no moment in which that could happen unseen.
  std::array<char, kBytesRemembered> there{};
  const ssize_t got =
      pread(descriptor_, there.data(), last_bytes_.size(), position_ - std::ssize(last_bytes_));
  truncated_ = std::string_view(there.data(), std::max<ssize_t>(got, 0)) != last_bytes_;
  if (truncated_) return {.end = true};
  const std::string_view fresh(into.data(), size);
  last_bytes_ += fresh.substr(fresh.size() - std::min(fresh.size(), kBytesRemembered));
  last_bytes_.erase(0, last_bytes_.size() - std::min(last_bytes_.size(), kBytesRemembered));
  position_ += size;
  return {fresh.size(), closing_ && size == 0};
}

ReadResult GrowingFile::ReadLines(std::span<char> into) {
  while (given_ == whole_) {
    pending_.erase(0, given_);
    given_ = whole_ = 0;
    if (last_.end) return {0, true, std::exchange(last_.error, {})};
    last_ = text_(into, false);
    if (last_.size == 0 && !last_.end) {
      pending_.shrink_to_fit();  // There may be thousands of idle files.
      return {.end = true};
    }
    const size_t held = pending_.size();
    pending_.append(into.data(), last_.size);
    // A writer that kept its place through a truncation leaves a hole before its next line.
    if (skip_nuls_) skip_nuls_ = pending_.erase(0, pending_.find_first_not_of('\0')).empty();
    const size_t terminator =
        std::string_view(pending_).substr(held).rfind(settings_.decode.terminator);
    if (terminator != std::string_view::npos) whole_ = held + terminator + 1;
    // A line past the limit is let through for the scan to refuse.
    if (last_.end || pending_.size() - whole_ > settings_.scan.max_line) whole_ = pending_.size();
  }
  const size_t size = pending_.copy(into.data(), std::min(into.size(), whole_ - given_), given_);
  given_ += size;
  return {size};
}

}  // namespace criba::command
