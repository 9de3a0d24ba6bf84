#include <criba/scan.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace criba {
namespace {

// Long enough for a busy writer to be scheduled again, and too short for a person to notice.
constexpr int kBriefWaitMilliseconds = 20;
// The most that Linux grants an ordinary user by default.
constexpr int kPipeCapacity = 1 << 20;

}  // namespace

Reader DescriptorReader(int descriptor) {
  // Both calls fail harmlessly on what is not a pipe.
  const int capacity = fcntl(descriptor, F_GETPIPE_SZ);
  if (capacity > 0 && capacity < kPipeCapacity) fcntl(descriptor, F_SETPIPE_SZ, kPipeCapacity);
  return [descriptor](std::span<char> into, bool wait) -> ReadResult {
    pollfd readable{descriptor, POLLIN, 0};
    while (true) {
      if (!wait && poll(&readable, 1, kBriefWaitMilliseconds) == 0) return {};
      const ssize_t got = read(descriptor, into.data(), into.size());
      if (got >= 0) return {.size = static_cast<size_t>(got), .end = got == 0};
      if (errno == EAGAIN) {
        if (wait) poll(&readable, 1, -1);
      } else if (errno != EINTR) {
        return {.end = true, .error = std::generic_category().message(errno)};
      }
    }
  };
}

}  // namespace criba
