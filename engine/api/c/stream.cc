// The C API: streams.
#include <criba/stream.h>

#include "engine/api/c/boundary.h"

using namespace criba;
using namespace criba::detail;

struct criba_stream {
  Stream stream;
  int failure = 0;
  bool calling_back = false;
  bool freed = false;  // By a callback, and so not until that call is over.
};

namespace {

// A piece is fed in parts of this size, which bounds the events that wait in memory.
constexpr size_t kMaxPart = 64 << 10;

// Calls `step(stream, deliver)`, which passes its events to `deliver`.
template <class Step>
int Advance(criba_stream* stream, Step step, criba_on_event on_event, void* context) {
  if (stream == nullptr || stream->calling_back) return CRIBA_ERROR_ARGUMENT;
  if (stream->failure != 0) return stream->failure;
  bool stopped = false;
  const auto deliver = [&](std::span<const StreamEvent> events) {
    for (const StreamEvent& event : events) {
      if (stopped || stream->freed) return;
      stopped = on_event(context, event.pattern, event.end) != 0;
    }
  };
  stream->calling_back = true;
  const int status = Guarded([&] {
    Require(on_event != nullptr);
    step(stream->stream, deliver);
    return 0;
  });
  stream->calling_back = false;
  stream->failure = status;
  if (stream->freed) delete stream;
  return status;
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
  const auto feed = [&](Stream& open, const auto& deliver) {
    const std::string_view text = ViewOf(piece);
    for (size_t at = 0; at < text.size(); at += kMaxPart) {
      deliver(open.Feed(text.substr(at, kMaxPart)));
    }
  };
  return Advance(stream, feed, on_event, context);
}

int criba_stream_finish(criba_stream* stream, criba_on_event on_event, void* context) {
  const auto finish = [](Stream& open, const auto& deliver) { deliver(open.Finish()); };
  return Advance(stream, finish, on_event, context);
}

void criba_stream_free(criba_stream* stream) {
  if (stream != nullptr && stream->calling_back) {
    stream->freed = true;
  } else {
    delete stream;
  }
}
