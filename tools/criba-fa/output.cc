#include "output.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "arguments.h"

namespace criba::fa_tool {
namespace {

std::atomic<const char*> unfinished_file = nullptr;

void RemoveAndDie(int signal_number) {
  RemoveUnfinishedFile();
  std::signal(signal_number, SIG_DFL);
  std::raise(signal_number);
}

// Follows links, even to a file that is not there yet.
std::string Resolved(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int i = 0; i < kMostLinks && std::filesystem::is_symlink(path, error); ++i) {
    path = path.parent_path() / std::filesystem::read_symlink(path, error);
  }
  return path;
}

}  // namespace

void RemoveUnfinishedFile() {
  if (const char* path = unfinished_file.load()) unlink(path);
}

Output::Output(const std::optional<std::string>& path) {
  std::signal(SIGXFSZ, SIG_IGN);  // A write past the size limit then fails like any other.
  if (!path || *path == "-" || *path == "/dev/stdout") return;
  name_ = *path;
  struct stat status {};
  const bool exists = stat(name_.c_str(), &status) == 0;
  if (exists ? access(name_.c_str(), W_OK) != 0 : errno != ENOENT || name_.empty()) Fail(errno);
  // The file behind a descriptor belongs to whoever opened it, and may be a log.
  const bool is_descriptor = name_ == "/dev/stderr" || name_.starts_with("/dev/fd/");
  if (is_descriptor || (exists && !S_ISREG(status.st_mode))) {
    descriptor_ = open(name_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) Fail(errno);
    return;
  }
  OpenTemporary();
  const mode_t mask = umask(0);
  umask(mask);
  fchmod(descriptor_, exists ? status.st_mode & 0777 : 0666 & ~mask);
}

void Output::OpenTemporary() {
  target_ = Resolved(name_);
  temporary_ = std::filesystem::path(target_).replace_filename(".criba-fa.XXXXXX");
  descriptor_ = mkostemp(temporary_.data(), O_CLOEXEC);
  if (descriptor_ < 0) Fail(errno);
  unfinished_file = temporary_.c_str();
  for (const int signal_number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    if (std::signal(signal_number, RemoveAndDie) == SIG_IGN) std::signal(signal_number, SIG_IGN);
  }
}

Output::~Output() {
  RemoveUnfinishedFile();
  unfinished_file = nullptr;
}

bool Output::Write(std::string_view text) {
  while (error_ == 0 && !text.empty()) {
    const ssize_t count = write(descriptor_, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(count);
    } else if (errno != EINTR) {
      error_ = errno;
    }
  }
  return error_ == 0;
}

void Output::Commit() {
  if (error_ != 0) Fail(error_);
  if (temporary_.empty()) return;
  if (fsync(descriptor_) != 0 || close(descriptor_) != 0 ||
      rename(temporary_.c_str(), target_.c_str()) != 0) {
    Fail(errno);
  }
  unfinished_file = nullptr;
}

void Output::Fail(int error_number) const {
  throw Failure{"cannot write " + name_ + ": " + std::generic_category().message(error_number)};
}

}  // namespace criba::fa_tool
