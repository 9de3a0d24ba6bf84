// Where results and messages go: to standard output and standard error, or into memory until it is
// their turn. A write that fails ends the process: quietly if the reader has gone, else with a
// message and status 2.
#pragma once

#include <charconv>
#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "settings/palette.h"

namespace criba::command {

void WriteToStandardError(std::string_view text);

// Ends the process as a write to a closed pipe does.
[[noreturn]] void ExitForClosedPipe();

class Output {
 public:
  // Keeps everything in memory.
  Output() = default;
  // Writes to standard output in large pieces. `before_write` may make room on the terminal.
  explicit Output(std::function<void()> before_write) : before_write_(std::move(before_write)) {}

  void Append(std::string_view text) {
    if (text.empty()) return;
    if (text.size() > capacity_ - size_) return AppendPastCapacity(text);
    std::memcpy(data_.get() + size_, text.data(), text.size());
    size_ += text.size();
  }

  void Append(char c) {
    if (size_ == capacity_) return AppendPastCapacity({&c, 1});
    data_[size_++] = c;
  }

  void Append(const Color& color, std::string_view text) {
    if (color.on.empty()) return Append(text);
    Append(color.on);
    Append(text);
    Append(color.off);
  }

  // Padded on the left to `width`.
  void AppendNumber(uint64_t number, size_t width = 0) {
    char digits[20];
    const std::string_view text(digits, std::to_chars(digits, std::end(digits), number).ptr);
    for (size_t n = text.size(); n < width; ++n) Append(' ');
    Append(text);
  }

  // A line for standard error, which gets the program's name before it.
  void Warn(std::string_view message);
  // Text for standard error, as it is.
  void Tell(std::string_view text);

  // Moves here all that `other` holds in memory.
  void Take(Output& other);
  // Leaves out the first `size` bytes of all that is written.
  void Omit(size_t size) { omit_ = size; }
  void Flush();
  // Flushes, and learns of an error that the file system reports only on closing.
  void Close();

  // All the bytes that were ever appended.
  [[nodiscard]] uint64_t total() const { return gone_ + size_; }

 private:
  void AppendPastCapacity(std::string_view text);
  void Write(std::string_view text);
  [[nodiscard]] bool in_memory() const { return before_write_ == nullptr; }

  std::function<void()> before_write_;
  std::unique_ptr<char[]> data_;
  size_t size_ = 0;
  size_t capacity_ = 0;
  uint64_t gone_ = 0;
  size_t omit_ = 0;
  std::string told_;
};

}  // namespace criba::command
