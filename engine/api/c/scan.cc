// The C API: large inputs, on many threads.
#include <criba/scan.h>

#include "engine/api/c/boundary.h"

using namespace criba;
using namespace criba::detail;

namespace {

template <class MakeSource>
int64_t Scan(const criba_regex* regex, MakeSource make_source, const criba_scan_options* options,
             criba_on_line on_line, void* context, criba_error* error) {
  const auto scan = [&]() -> int64_t {
    const criba_scan_options given = OptionsOf(options);
    Require(given.flags < 2 * CRIBA_NO_LINE_NUMBERS && on_line != nullptr);
    const LineMatcher matcher(Required(regex).regex,
                              {.terminator = (given.flags & CRIBA_NUL_LINES) != 0 ? '\0' : '\n',
                               .crlf = (given.flags & CRIBA_NO_CRLF) == 0});
    ScanOptions converted{.threads = given.threads,
                          .begin = given.begin,
                          .number_lines = (given.flags & CRIBA_NO_LINE_NUMBERS) == 0};
    if (given.end != 0) converted.end = given.end;
    if (given.max_line != 0) converted.max_line = given.max_line;

    const auto deliver = [&](const Line& line) {
      return on_line(context, {line.text.data(), line.text.size()}, line.number, line.offset) == 0;
    };
    const Result<uint64_t, ScanError> calls = ScanLines(matcher, make_source(), deliver, converted);
    if (calls) return static_cast<int64_t>(*calls);
    const ScanError& why = calls.error();
    const bool long_line = why.cause == ScanError::Cause::kLongLine;
    return Report(long_line ? CRIBA_ERROR_LONG_LINE : CRIBA_ERROR_READ, SIZE_MAX, why.offset,
                  why.message, error);
  };
  return Guarded(scan, error);
}

}  // namespace

int64_t criba_scan_buffer(const criba_regex* regex, criba_text buffer,
                          const criba_scan_options* options, criba_on_line on_line, void* context,
                          criba_error* error) {
  const auto source = [&] { return BufferSource{ViewOf(buffer)}; };
  return Scan(regex, source, options, on_line, context, error);
}

int64_t criba_scan_file(const criba_regex* regex, const char* path,
                        const criba_scan_options* options, criba_on_line on_line, void* context,
                        criba_error* error) {
  const auto source = [&] { return FileSource{&Required(path)}; };
  return Scan(regex, source, options, on_line, context, error);
}

int64_t criba_scan_descriptor(const criba_regex* regex, int descriptor,
                              const criba_scan_options* options, criba_on_line on_line,
                              void* context, criba_error* error) {
  const auto source = [&] { return DescriptorSource{descriptor}; };
  return Scan(regex, source, options, on_line, context, error);
}
