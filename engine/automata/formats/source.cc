#include "engine/automata/formats/source.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <algorithm>
#include <cerrno>
#include <system_error>

#include "engine/automata/formats/text.h"

namespace criba::detail::automata {

std::string Source::ReadAll(std::string text) const {
  for (size_t wanted = std::max<size_t>(size + 1, 1 << 16);; wanted = text.size()) {
    const size_t had = text.size();
    text.resize(had + wanted);
    text.resize(had + read(&text[had], wanted));
    if (text.size() < had + wanted) return text;
    if (text.find('\0') < 256 && !IsUtf16(text)) return text;  // A device, or at least no text.
  }
}

Source TextSource(std::string_view text) {
  return {[text](char* buffer, size_t size) mutable {
            size = text.copy(buffer, size);
            text.remove_prefix(size);
            return size;
          },
          text.size()};
}

Source FileSource(int descriptor) {
  struct stat status {};
  const bool regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  return {[descriptor](char* buffer, size_t size) {
            size_t filled = 0;
            while (filled < size) {
              const ssize_t count = ::read(descriptor, buffer + filled, size - filled);
              if (count == 0) break;
              if (count < 0 && errno != EINTR) FailSystem("cannot read", errno);
              if (count > 0) filled += count;
            }
            return filled;
          },
          regular ? static_cast<size_t>(status.st_size) : 0};
}

OpenFile::OpenFile(const std::string& path)
    : descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) FailSystem("cannot open", errno);
}

OpenFile::~OpenFile() { close(descriptor_); }

void FailSystem(std::string_view what, int error_number) {
  throw fa::Error{fa::Error::Kind::kSystem, 0,
                  std::string(what) + ": " + std::generic_category().message(error_number)};
}

}  // namespace criba::detail::automata
