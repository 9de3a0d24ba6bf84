#include <criba/stream.h>

#include <utility>

#include "engine/api/access.h"
#include "engine/api/compiled.h"
#include "engine/scan/stream_scanner.h"

namespace criba {

using detail::Access;

struct Stream::State {
  Regex regex;
  detail::StreamScanner scanner;
};

Stream::Stream(Regex regex) : state_(new State{std::move(regex), {}}) {}
Stream::Stream(Stream&& other) noexcept = default;
Stream& Stream::operator=(Stream&& other) noexcept = default;
Stream::~Stream() = default;

std::span<const StreamEvent> Stream::Feed(std::string_view piece) {
  return Access::CompiledOf(state_->regex).With([&](detail::Scratch& scratch) {
    return state_->scanner.Feed(scratch.finder, piece);
  });
}

std::span<const StreamEvent> Stream::Finish() {
  return Access::CompiledOf(state_->regex).With([&](detail::Scratch& scratch) {
    return state_->scanner.Finish(scratch.finder);
  });
}

}  // namespace criba
