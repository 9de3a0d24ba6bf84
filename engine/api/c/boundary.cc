#include "engine/api/c/boundary.h"

#include <new>
#include <stdexcept>

#include "engine/syntax/utf8.h"

namespace criba::detail {

int Report(int status, size_t pattern, size_t offset, std::string_view message,
           criba_error* error) noexcept {
  if (error == nullptr) return status;
  *error = {pattern, offset, {}};
  message.copy(error->message, CharStart(message, sizeof error->message - 1));
  return status;
}

int ReportException(criba_error* error) noexcept {
  int status = CRIBA_ERROR_OTHER;
  try {
    throw;
  } catch (const std::bad_alloc&) {
    status = CRIBA_ERROR_MEMORY;
  } catch (const std::length_error&) {
    status = CRIBA_ERROR_MEMORY;
  } catch (const BadArgument&) {
    status = CRIBA_ERROR_ARGUMENT;
  } catch (const std::exception& exception) {
    return Report(status, SIZE_MAX, 0, exception.what(), error);
  } catch (...) {  // Nothing more can be said of it.
  }
  return Report(status, SIZE_MAX, 0, criba_strerror(status), error);
}

}  // namespace criba::detail

const char* criba_strerror(int status) {
  switch (status) {
    case CRIBA_ERROR_MEMORY:
      return "out of memory";
    case CRIBA_ERROR_ARGUMENT:
      return "bad argument: a null pointer, an unknown flag or option, or options with no size";
    case CRIBA_ERROR_PATTERN:
      return "a pattern was refused";
    case CRIBA_ERROR_READ:
      return "the input could not be read";
    case CRIBA_ERROR_LONG_LINE:
      return "a line is longer than max_line";
    default:
      return status >= 0 ? "no error" : "the system refused something, or a callback threw";
  }
}
