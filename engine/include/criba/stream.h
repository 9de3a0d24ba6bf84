// Matching on a text that arrives in pieces.
#pragma once

#include <criba/export.h>
#include <criba/regex.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace criba {

// Reports every pair of a pattern and an offset at which one of its matches ends, ordered by offset
// and then by pattern. The events are the same however the text is cut into pieces, and the state
// kept between pieces does not grow with the text. An event comes with the piece that completes the
// match, or, where $ or \b must see what follows, with the next character.
//
// One thread at a time may use a Stream. Any number of streams may share a Regex. After
// std::bad_alloc a stream has lost its place, and can only be destroyed or assigned to.
class CRIBA_EXPORT Stream {
 public:
  explicit Stream(Regex regex);
  Stream(Stream&& other) noexcept;
  Stream& operator=(Stream&& other) noexcept;
  ~Stream();

  // The events that `piece` settles. They last until the next call, and all are in memory at once.
  std::span<const StreamEvent> Feed(std::string_view piece);
  // The events that the end of the text settles. The stream is then ready for a new text.
  std::span<const StreamEvent> Finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace criba
