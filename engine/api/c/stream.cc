// The C API: streams.
#include <criba/stream.h>

#include "engine/api/c/boundary.h"

using namespace criba;
using namespace criba::detail;

struct criba_stream {
  Stream stream;
  int failure = 0;
};

namespace {

template <class Step>
int Advance(criba_stream* stream, Step step, criba_on_event on_event, void* context) {
  if (stream == nullptr) return CRIBA_ERROR_ARGUMENT;
  if (stream->failure != 0) return stream->failure;
  stream->failure = Guarded([&] {
    Require(on_event != nullptr);
    for (const StreamEvent& event : step(stream->stream)) {
      if (on_event(context, event.pattern, event.end) != 0) break;
    }
    return 0;
  });
  return stream->failure;
}

}  // namespace

int criba_stream_open(const criba_regex* regex, criba_stream** stream) {
  return Guarded([&] {
    Required(stream) = nullptr;
    *stream = new criba_stream{Stream(Required(regex).regex)};
    return 0;
  });
}

int criba_stream_feed(criba_stream* stream, criba_text piece, criba_on_event on_event,
                      void* context) {
  const auto feed = [&](Stream& open) { return open.Feed(ViewOf(piece)); };
  return Advance(stream, feed, on_event, context);
}

int criba_stream_finish(criba_stream* stream, criba_on_event on_event, void* context) {
  const auto finish = [](Stream& open) { return open.Finish(); };
  return Advance(stream, finish, on_event, context);
}

void criba_stream_free(criba_stream* stream) { delete stream; }
