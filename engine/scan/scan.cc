// The entry points of <criba/scan.h>: a cutter for each kind of source, and the line-by-line scan.
#include <criba/scan.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <vector>

#include "engine/scan/cutter.h"
#include "engine/scan/pipeline.h"

namespace criba {
namespace {

struct SourceScan {
  using Outcome = Result<uint64_t, ScanError>;

  Outcome operator()(const BufferSource& source) const {
    return Run(*detail::CutBuffer(source.bytes, rules));
  }

  Outcome operator()(const Reader& reader) const { return Run(*detail::CutStream(reader, rules)); }

  Outcome operator()(const DescriptorSource& source) const {
    struct stat status {};
    if (fstat(source.descriptor, &status) != 0) return LastError();
    // The files of /proc claim to be empty, and are not.
    const off_t start = S_ISREG(status.st_mode) ? lseek(source.descriptor, 0, SEEK_CUR) : -1;
    if (start < 0 || start >= status.st_size) return (*this)(DescriptorReader(source.descriptor));
    return Run(*detail::CutFile(source.descriptor, start, status.st_size - start, rules));
  }

  Outcome operator()(const FileSource& source) const {
    const int descriptor = open(source.path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0) return LastError();
    const auto close_file = [](const int* file) { close(*file); };
    const std::unique_ptr<const int, decltype(close_file)> closer(&descriptor);
    return (*this)(DescriptorSource{descriptor});
  }

  Outcome Run(detail::Cutter& cutter) const { return RunStages(cutter, rules, stages, options); }

  static ScanError LastError() {
    return {ScanError::Cause::kRead, 0, std::generic_category().message(errno)};
  }

  detail::CutRules rules;
  std::span<const Stage> stages;
  const ScanOptions& options;
};

}  // namespace

Result<uint64_t, ScanError> ScanChunks(const Source& source, char terminator,
                                       std::span<const Stage> stages, const ScanOptions& options) {
  return std::visit(SourceScan{detail::RulesFor(terminator, options), stages, options}, source);
}

Result<uint64_t, ScanError> ScanLines(const LineMatcher& matcher, const Source& source,
                                      const std::function<bool(const Line&)>& on_line,
                                      const ScanOptions& options) {
  const char terminator = matcher.format().terminator;
  std::vector<std::vector<Span>> selected(ScanSlots(options));
  uint64_t calls = 0;
  const auto select = [&](const Chunk& chunk) {
    matcher.Select(chunk.text, selected[chunk.slot]);
    return true;
  };
  const auto deliver = [&](const Chunk& chunk) {
    uint64_t number = chunk.first_line;
    size_t counted = 0;
    for (const Span line : selected[chunk.slot]) {
      if (options.number_lines) {
        number += CountLineEnds(chunk.text.substr(counted, line.start - counted), terminator);
        counted = line.start;
      }
      ++calls;
      const std::string_view text = chunk.text.substr(line.start, line.size());
      if (!on_line({text, number, chunk.offset + line.start})) return false;
    }
    return true;
  };
  const std::array<Stage, 2> stages{{{false, select}, {true, deliver}}};
  const Result<uint64_t, ScanError> bytes = ScanChunks(source, terminator, stages, options);
  if (!bytes) return bytes.error();
  return calls;
}

}  // namespace criba
