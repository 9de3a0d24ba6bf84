#include "engine/automata/formats/formats.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "engine/automata/formats/table.h"

namespace criba::detail::automata {

using fa::Format;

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

OpenFile::OpenFile(int descriptor, std::string_view what) : descriptor_(descriptor) {
  if (descriptor < 0) FailSystem(what, errno);
}

OpenFile::~OpenFile() { close(descriptor_); }

void FailSystem(std::string_view what, int error_number) {
  throw fa::Error{fa::Error::Kind::kSystem, 0,
                  std::string(what) + ": " + std::generic_category().message(error_number)};
}

std::optional<Format> FormatNamed(std::string_view name_or_path) {
  constexpr std::pair<std::string_view, Format> kNames[] = {
      {"fa", Format::kFa},   {"csv", Format::kCsv},   {"tsv", Format::kTsv},
      {"att", Format::kAtt}, {"jff", Format::kJflap}, {"table", Format::kTable},
      {"dot", Format::kDot}, {"svg", Format::kSvg}};
  const std::string_view name = name_or_path.substr(name_or_path.rfind('.') + 1);
  for (const auto& [known, format] : kNames) {
    if (std::ranges::equal(name, known, [](char a, char b) { return (a | 0x20) == b; }))
      return format;
  }
  return std::nullopt;
}

Machine Read(const Source& source, Format format, Context& context) {
  switch (format) {
    case Format::kFa:
      return ReadFa(source.ReadAll(), context);
    case Format::kCsv:
    case Format::kTsv:
      return ReadTable(source.ReadAll(), context);
    case Format::kAtt:
      return ReadAtt(source, context);
    case Format::kJflap:
      return ReadJflap(source.ReadAll(), context);
    default:
      Refuse("table, dot and svg can only be written; fa, csv, tsv, att and jff can be read");
  }
}

void Write(const Machine& machine, Format format, const Output& out, Context& context) {
  switch (format) {
    case Format::kFa:
      return WriteFa(machine, out, context);
    case Format::kCsv:
      return WriteTable(machine, ',', out, context);
    case Format::kTsv:
      return WriteTable(machine, '\t', out, context);
    case Format::kAtt:
      return WriteAtt(machine, out, context);
    case Format::kJflap:
      return WriteJflap(machine, out);
    case Format::kTable:
      context.CheckBytes(machine.size() * (machine.alphabet.size() + 2) * 2 * sizeof(std::string));
      return out(SpellGrid(TableOf(machine)));
    case Format::kDot:
      return WriteDot(machine, out);
    case Format::kSvg:
      return WriteSvg(machine, out);
  }
}

}  // namespace criba::detail::automata
