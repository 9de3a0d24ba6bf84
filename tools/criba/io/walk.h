// The files that the operands stand for, in a fixed order: operands as given, and each directory's
// entries by the bytes of their names, depth first.
#pragma once

#include <sys/stat.h>

#include <optional>
#include <string>
#include <vector>

#include "settings/settings.h"

namespace criba::command {

struct Entry {
  enum class Kind : uint8_t {
    kRegular,
    kStream,   // Standard input, a FIFO or a device: reading it may block, and can be done once.
    kFailure,  // It could not be looked at.
    kLoop,     // A directory that holds itself.
  };

  Kind kind = Kind::kRegular;
  std::string path;
  bool in_directory = false;
  std::string cause = {};  // Of a failure.
};

class Walk {
 public:
  explicit Walk(const WalkSettings& settings) : settings_(settings) {}

  std::optional<Entry> Next();
  // What Next will give.
  const std::optional<Entry>& Peek();

 private:
  struct Child {
    std::string name;
    unsigned char type;  // As in a dirent.
  };

  struct Directory {
    std::string prefix;  // Of its children's paths.
    struct stat status;
    std::vector<Child> children;  // Those still to come, the last first.
  };

  std::optional<Entry> VisitOperand(const std::string& path);
  std::optional<Entry> VisitChild(const std::string& path, const Child& child);
  std::optional<Entry> Visit(const std::string& path, std::string_view name,
                             const struct stat& status);
  std::optional<Entry> Enter(const std::string& path, const struct stat& status);

  const WalkSettings& settings_;
  size_t next_operand_ = 0;
  std::vector<Directory> ancestors_;
  std::optional<Entry> peeked_;
};

}  // namespace criba::command
