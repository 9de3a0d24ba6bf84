// The C API: calls that make a text for the caller to free.
#include <cstring>
#include <string>

#include "engine/api/c/boundary.h"

using namespace criba;
using namespace criba::detail;

namespace {

template <class Make>
int HandOver(criba_text* result, Make make) {
  return Guarded([&] {
    Required(result) = {};
    const std::string text = make();
    char* copy = new char[text.size() + 1];
    std::memcpy(copy, text.c_str(), text.size() + 1);
    *result = {copy, text.size()};
    return 0;
  });
}

}  // namespace

int criba_replace(const criba_regex* regex, criba_text text, criba_span within, uint32_t flags,
                  criba_text replacement, size_t limit, criba_text* result) {
  return HandOver(result, [&] {
    return Required(regex).regex.Replace(InputOf(text, within, flags, CRIBA_ANCHORED),
                                         ViewOf(replacement), limit);
  });
}

int criba_escape(criba_text text, criba_text* result) {
  return HandOver(result, [&] { return Escape(ViewOf(text)); });
}

int criba_show_error(const criba_error* error, criba_text pattern, criba_text* result) {
  return HandOver(result, [&] {
    const criba_error& given = Required(error);
    const Error why{
        given.pattern, given.offset, {given.message, strnlen(given.message, sizeof given.message)}};
    return why.pattern == SIZE_MAX ? why.message : why.Show(ViewOf(pattern));
  });
}

void criba_free_text(criba_text text) { delete[] text.data; }
