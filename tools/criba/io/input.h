// Opening a file as UTF-8 text, whatever it is packed or encoded in. Files of patterns and globs
// come through here too.
#pragma once

#include <criba/chunks.h>
#include <criba/result.h>
#include <sys/stat.h>

#include <string>

#include "settings/settings.h"

namespace criba::command {

class OpenFile {
 public:
  // "-" is standard input. Without `may_block`, opening a FIFO does not wait for its writer.
  static Result<OpenFile, std::string> Open(const std::string& path, bool may_block = true);

  OpenFile(OpenFile&& other) noexcept;
  ~OpenFile();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  // As it was when it was opened.
  [[nodiscard]] const struct stat& status() const { return status_; }
  [[nodiscard]] bool regular() const { return S_ISREG(status_.st_mode); }

  // The file's text, which is a DescriptorSource if its bytes need no decoding.
  [[nodiscard]] Source Text(const DecodeSettings& settings) const;

 private:
  OpenFile(int descriptor, bool owned) : descriptor_(descriptor), owned_(owned) {}

  int descriptor_;
  bool owned_;
  struct stat status_ {};
};

// Up to `size` bytes from a regular file's position, which stays as it is. None if that fails.
std::string Peek(int descriptor, size_t size);

// Unpacks and transcodes what `bytes` gives. A UTF-8 byte-order mark stays, so that offsets in a
// plain file are the file's own. The result refers to `settings`.
Reader Decode(Reader bytes, const DecodeSettings& settings);

// All the text of a file of patterns or globs, without a byte-order mark. `encoding` is that of a
// file that turns out not to be UTF-8. Throws a Refusal.
std::string ReadListFile(const std::string& path, const std::string& encoding);

}  // namespace criba::command
