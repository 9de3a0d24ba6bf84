// Picks a cutter for each kind of source.
#include <criba/chunks.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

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

}  // namespace criba
