// Making sense of what system calls give.
#pragma once

#include <sys/stat.h>

#include <cerrno>
#include <string>
#include <system_error>

namespace criba::command {

// The message for the present errno.
inline std::string LastErrorMessage() { return std::generic_category().message(errno); }

inline bool IsSameFile(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

}  // namespace criba::command
