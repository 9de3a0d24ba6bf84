#include "io/walk.h"

#include <dirent.h>
#include <fnmatch.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <utility>

#include "io/system.h"

namespace criba::command {
namespace {

// A glob may match the whole name, or the part after any slash.
bool GlobMatches(const std::string& glob, const std::string& name) {
  for (size_t start = 0;;) {
    if (fnmatch(glob.c_str(), name.c_str() + start, 0) == 0) return true;
    start = name.find('/', start) + 1;
    if (start == 0) return false;
  }
}

// As in grep, the last filter that matches decides; if none does, the opposite of the first.
bool Passes(const std::vector<NameFilter>& filters, std::string_view name) {
  if (filters.empty()) return true;
  const std::string bare(name.substr(0, name.find_last_not_of('/') + 1));
  const auto last = std::find_if(filters.rbegin(), filters.rend(), [&](const NameFilter& filter) {
    return GlobMatches(filter.glob, bare);
  });
  return last != filters.rend() ? last->include : !filters.front().include;
}

Entry Failure(const std::string& path) {
  std::string cause = LastErrorMessage();
  return {Entry::Kind::kFailure, path, false, std::move(cause)};
}

}  // namespace

std::optional<Entry> Walk::Next() {
  Peek();
  return std::exchange(peeked_, std::nullopt);
}

const std::optional<Entry>& Walk::Peek() {
  while (!peeked_) {
    if (ancestors_.empty()) {
      if (next_operand_ == settings_.operands.size()) break;
      peeked_ = VisitOperand(settings_.operands[next_operand_++]);
    } else if (Directory& directory = ancestors_.back(); directory.children.empty()) {
      ancestors_.pop_back();
    } else {
      const Child child = std::move(directory.children.back());
      directory.children.pop_back();
      // A file called "-" must not be taken for standard input.
      const bool dash = directory.prefix.empty() && child.name == "-";
      peeked_ = VisitChild(dash ? "./-" : directory.prefix + child.name, child);
    }
  }
  return peeked_;
}

std::optional<Entry> Walk::VisitOperand(const std::string& path) {
  if (path == "-") return Entry{Entry::Kind::kStream, path};
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return Failure(path);
  return settings_.implicit_dot ? Enter(path, status) : Visit(path, path, status);
}

std::optional<Entry> Walk::VisitChild(const std::string& path, const Child& child) {
  struct stat status {};
  status.st_mode = DTTOIF(child.type);
  if (child.type != DT_REG && (settings_.follow_links ? stat : lstat)(path.c_str(), &status) != 0) {
    return Passes(settings_.file_filters, child.name) ? std::optional(Failure(path)) : std::nullopt;
  }
  return S_ISLNK(status.st_mode) ? std::nullopt : Visit(path, child.name, status);
}

std::optional<Entry> Walk::Visit(const std::string& path, std::string_view name,
                                 const struct stat& status) {
  using Devices = WalkSettings::Devices;
  using Directories = WalkSettings::Directories;
  if (S_ISDIR(status.st_mode)) {
    if (settings_.directories == Directories::kSkip || !Passes(settings_.directory_filters, name)) {
      return std::nullopt;
    }
    if (settings_.directories == Directories::kRecurse) return Enter(path, status);
    return Entry{Entry::Kind::kFailure, path, false, "Is a directory"};
  }
  const bool in_directory = !ancestors_.empty();
  if (!Passes(settings_.file_filters, name)) return std::nullopt;
  if (S_ISREG(status.st_mode)) return Entry{Entry::Kind::kRegular, path, in_directory};
  if (settings_.devices == Devices::kSkip ||
      (in_directory && settings_.devices != Devices::kRead)) {
    return std::nullopt;
  }
  return Entry{Entry::Kind::kStream, path, in_directory};
}

std::optional<Entry> Walk::Enter(const std::string& path, const struct stat& status) {
  for (const Directory& ancestor : ancestors_) {
    if (IsSameFile(ancestor.status, status)) return Entry{Entry::Kind::kLoop, path};
  }
  const std::unique_ptr<DIR, int (*)(DIR*)> stream(opendir(path.c_str()), closedir);
  if (stream == nullptr) return Failure(path);
  const bool unnamed = settings_.implicit_dot && ancestors_.empty();
  Directory& directory = ancestors_.emplace_back(
      Directory{unnamed ? "" : path.substr(0, path.find_last_not_of('/') + 1) + '/', status, {}});
  while (true) {
    errno = 0;
    const dirent* const child = readdir(stream.get());
    if (child == nullptr) break;
    const std::string_view name = child->d_name;
    if (name != "." && name != "..") {
      directory.children.push_back({std::string(name), child->d_type});
    }
  }
  std::optional<Entry> failure = errno != 0 ? std::optional(Failure(path)) : std::nullopt;
  std::ranges::sort(directory.children, std::greater(), &Child::name);
  return failure;
}

}  // namespace criba::command
