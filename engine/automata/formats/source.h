// Where a reader's bytes come from: memory or a file.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace criba::detail::automata {

struct Source {
  // Fills a buffer, and returns the number of bytes: all that fit, unless the input ends.
  std::function<size_t(char*, size_t)> read;
  size_t size = 0;  // Of the whole input, or 0 if that is unknown.

  // Appends the rest to `text`.
  [[nodiscard]] std::string ReadAll(std::string text = {}) const;
};

// Each refers to its argument.
Source TextSource(std::string_view text);
Source FileSource(int descriptor);

// A file that is open for reading.
class OpenFile {
 public:
  // "-" is standard input.
  explicit OpenFile(const std::string& path);
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile();

  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
};

[[noreturn]] void FailSystem(std::string_view what, int error_number);

}  // namespace criba::detail::automata
