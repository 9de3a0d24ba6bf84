// Where the result goes: standard output, or a file that is replaced whole or not at all.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace criba::fa_tool {

// For a program that is about to end without running destructors. A signal handler may call it.
void RemoveUnfinishedFile();

class Output {
 public:
  // Fails at once if the file cannot be written, so that no long work is lost to a wrong path.
  explicit Output(const std::optional<std::string>& path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  // Without a Commit, leaves the old file as it was.
  ~Output();

  // Returns false once a write has failed; Commit then says why.
  bool Write(std::string_view text);
  void Commit();

 private:
  void OpenTemporary();
  [[noreturn]] void Fail(int error_number) const;

  std::string name_ = "standard output";
  std::string target_;     // With links resolved.
  std::string temporary_;  // Beside the target; empty when writing directly.
  int descriptor_ = 1;
  int error_ = 0;
};

}  // namespace criba::fa_tool
