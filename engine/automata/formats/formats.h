// Readers and writers of the file formats, which docs/automata-formats.md defines.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "engine/automata/formats/text.h"
#include "engine/automata/machine.h"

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

// Closes a file descriptor.
class OpenFile {
 public:
  // Refuses -1 with `what` and the reason in errno.
  OpenFile(int descriptor, std::string_view what);
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile();

  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
};

[[noreturn]] void FailSystem(std::string_view what, int error_number);

std::optional<fa::Format> FormatNamed(std::string_view name_or_path);
Machine Read(const Source& source, fa::Format format, Context& context);
void Write(const Machine& machine, fa::Format format, const Output& out, Context& context);

Machine ReadFa(std::string_view bytes, Context& context);
void WriteFa(const Machine& machine, const Output& out, Context& context);
// Holds only a few pieces of the text at a time.
Machine ReadAtt(const Source& source, Context& context);
void WriteAtt(const Machine& machine, const Output& out, Context& context);
Machine ReadJflap(std::string_view bytes, Context& context);
void WriteJflap(const Machine& machine, const Output& out);
void WriteDot(const Machine& machine, const Output& out);
void WriteSvg(const Machine& machine, const Output& out);

}  // namespace criba::detail::automata
