// Reading a file that is still being written, a batch of whole lines at a time.
#pragma once

#include <criba/chunks.h>

#include <string>

#include "io/input.h"
#include "settings/settings.h"

namespace criba::command {

class GrowingFile {
 public:
  // Starts at the beginning. It refers to `file` and `settings`.
  GrowingFile(const OpenFile& file, const Settings& settings, bool was_truncated);
  GrowingFile(const GrowingFile&) = delete;

  // The whole lines that are there now, decoded. Its end is only the end of this batch.
  Reader Batch();
  // Makes the next batch the last, and so gives it a final line that has no terminator.
  void Close() { closing_ = true; }

  // Whether the bytes that were read are no longer there, so that it has to be read afresh.
  [[nodiscard]] bool truncated() const { return truncated_; }
  [[nodiscard]] bool ended() const { return last_.end && pending_.empty(); }
  [[nodiscard]] bool in_mid_line() const { return !pending_.empty(); }
  [[nodiscard]] off_t position() const { return position_; }

 private:
  ReadResult ReadBytes(std::span<char> into);
  ReadResult ReadLines(std::span<char> into);

  int descriptor_;
  const Settings& settings_;
  off_t position_ = 0;
  std::string last_bytes_;  // Those just before `position_`.
  bool truncated_ = false;
  bool closing_ = false;
  Reader text_;
  ReadResult last_;
  bool skip_nuls_;
  std::string pending_;  // Text that has been read and not given out,
  size_t given_ = 0;     // but for this much of it.
  size_t whole_ = 0;     // This much of it is whole lines.
};

}  // namespace criba::command
