// Reading a descriptor in order, as a pipe has to be read.
#include <criba/chunks.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <memory>
#include <optional>
#include <system_error>

namespace criba {
namespace {

// Long enough for a busy writer to be scheduled again, and too short for a person to notice.
constexpr int kBriefWaitMilliseconds = 20;
// The most that Linux grants an ordinary user by default.
constexpr int kPipeCapacity = 1 << 20;
// A read of this much, a pipe's usual capacity, shows a writer that is worth a Relay.
constexpr ssize_t kBusyRead = 64 << 10;

// A pipe is locked while bytes are copied in or out, so its writer and its reader take turns. This
// moves the pages to a pipe of its own, which is quick, and copies them from there.
class Relay {
 public:
  Relay() {
    usable_ =
        pipe2(ends_.data(), O_CLOEXEC) == 0 && fcntl(ends_[0], F_SETPIPE_SZ, kPipeCapacity) > 0;
  }
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  ~Relay() {
    for (const int end : ends_) {
      if (end >= 0) close(end);
    }
  }

  // As read(), which also stands in where the system allows no splice.
  ssize_t Read(int from, std::span<char> into) {
    if (usable_) {
      const ssize_t moved = splice(from, nullptr, ends_[1], nullptr, into.size(), 0);
      if (moved > 0) return Drain(into.first(moved));
      if (moved == 0 || errno == EAGAIN || errno == EINTR) return moved;
      usable_ = false;
    }
    return read(from, into.data(), into.size());
  }

 private:
  // One read would stop at the end of a packet, if the writer makes those.
  ssize_t Drain(std::span<char> into) {
    for (std::span<char> rest = into; !rest.empty();) {
      const ssize_t got = read(ends_[0], rest.data(), rest.size());
      if (got < 0) return got;
      rest = rest.subspan(got);
    }
    return std::ssize(into);
  }

  std::array<int, 2> ends_{-1, -1};
  bool usable_;
};

class InOrderReader {
 public:
  explicit InOrderReader(int descriptor) : descriptor_(descriptor) {
    const int capacity = fcntl(descriptor, F_GETPIPE_SZ);
    is_pipe_ = capacity > 0;
    if (is_pipe_ && capacity < kPipeCapacity) fcntl(descriptor, F_SETPIPE_SZ, kPipeCapacity);
  }

  ReadResult Read(std::span<char> into, bool wait) {
    pollfd readable{descriptor_, POLLIN, 0};
    while (true) {
      if (!wait && poll(&readable, 1, kBriefWaitMilliseconds) == 0) return {};
      const ssize_t got =
          relay_ ? relay_->Read(descriptor_, into) : read(descriptor_, into.data(), into.size());
      if (got >= kBusyRead && is_pipe_ && !relay_) relay_.emplace();
      if (got >= 0) return {.size = static_cast<size_t>(got), .end = got == 0};
      if (errno == EAGAIN) {
        if (wait) poll(&readable, 1, -1);
      } else if (errno != EINTR) {
        return {.end = true, .error = std::generic_category().message(errno)};
      }
    }
  }

 private:
  int descriptor_;
  bool is_pipe_;
  std::optional<Relay> relay_;
};

}  // namespace

Reader DescriptorReader(int descriptor) {
  return [reader = std::make_shared<InOrderReader>(descriptor)](std::span<char> into, bool wait) {
    return reader->Read(into, wait);
  };
}

}  // namespace criba
