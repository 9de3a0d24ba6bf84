#include "io/output.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <utility>

#include "io/system.h"

namespace criba::command {
namespace {

// A piece of this size is worth a system call of its own.
constexpr size_t kWriteSize = size_t{64} << 10;

bool WriteAll(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

[[noreturn]] void ExitForWriteError() {
  if (errno == EPIPE) ExitForClosedPipe();
  WriteToStandardError("criba: write error: " + LastErrorMessage() + "\n");
  _exit(2);
}

}  // namespace

void WriteToStandardError(std::string_view text) { WriteAll(STDERR_FILENO, text); }

void ExitForClosedPipe() {
  std::signal(SIGPIPE, SIG_DFL);
  std::raise(SIGPIPE);
  _exit(128 + SIGPIPE);
}

void Output::Warn(std::string_view message) { Tell("criba: " + std::string(message) + "\n"); }

void Output::Tell(std::string_view text) {
  if (in_memory()) {
    told_ += text;
    return;
  }
  Flush();
  before_write_();
  WriteToStandardError(text);
}

void Output::Take(Output& other) {
  Append({other.data_.get(), other.size_});
  other.gone_ += std::exchange(other.size_, 0);
  if (!other.told_.empty()) Tell(std::exchange(other.told_, {}));
}

void Output::Flush() {
  if (!in_memory()) Write({data_.get(), std::exchange(size_, 0)});
}

void Output::Close() {
  Flush();
  if (gone_ > 0 && close(STDOUT_FILENO) != 0) ExitForWriteError();
}

void Output::AppendPastCapacity(std::string_view text) {
  if (!in_memory() && size_ + text.size() >= kWriteSize) {
    Flush();
    if (text.size() >= kWriteSize) return Write(text);
  }
  if (text.size() > capacity_ - size_) {
    const size_t capacity = std::max(size_ + text.size(), 2 * capacity_);
    auto grown = std::make_unique_for_overwrite<char[]>(capacity);
    std::copy_n(data_.get(), size_, grown.get());
    data_ = std::move(grown);
    capacity_ = capacity;
  }
  Append(text);
}

void Output::Write(std::string_view text) {
  gone_ += text.size();
  const size_t omitted = std::min(omit_, text.size());
  omit_ -= omitted;
  if (text.size() == omitted) return;
  before_write_();
  if (!WriteAll(STDOUT_FILENO, text.substr(omitted))) ExitForWriteError();
}

}  // namespace criba::command
