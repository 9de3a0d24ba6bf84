#include <criba/scan.h>

#include <array>
#include <vector>

namespace criba {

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
