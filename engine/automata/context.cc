#include "engine/automata/context.h"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

namespace criba::detail::automata {

void Refuse(std::string message, size_t line) {
  throw fa::Error{fa::Error::Kind::kInput, line, std::move(message)};
}

void Context::RefuseStates() const {
  throw fa::Error{
      fa::Error::Kind::kLimit, 0,
      "the construction passed the limit of " + std::to_string(max_states()) + " states"};
}

void Context::RefuseBytes() const {
  throw fa::Error{fa::Error::Kind::kLimit, 0,
                  "the construction passed the " + std::to_string(max_bytes() / 1'000'000) +
                      " MB that go with a limit of " + std::to_string(max_states()) + " states"};
}

void Context::Trace(std::string_view text) const {
  if (!tracing()) return;
  do {
    const size_t end = std::min(text.find('\n'), text.size());
    settings_.trace(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  } while (!text.empty());
}

Context Context::Untraced() const {
  Context copy = *this;
  copy.settings_.trace = nullptr;
  return copy;
}

Context Context::WithLimit(size_t max_states) const {
  Context copy = *this;
  copy.settings_.max_states = max_states;
  return copy;
}

Team& Context::team() {
  if (!team_) {
    const auto cores = static_cast<size_t>(tbb::this_task_arena::max_concurrency());
    const size_t threads = settings_.threads == 0 ? cores : std::min(settings_.threads, cores);
    team_ = std::make_shared<Team>(threads);
  }
  return *team_;
}

void Context::ForEach(size_t count, size_t grain, const std::function<void(size_t, size_t)>& body) {
  const size_t pieces = (count + grain - 1) / grain;
  const auto run = [&](size_t piece) { body(piece * grain, std::min(count, (piece + 1) * grain)); };
  if (pieces <= 1 || settings_.threads == 1) {
    for (size_t piece = 0; piece < pieces; ++piece) run(piece);
  } else {
    team().Run([&] { tbb::parallel_for(size_t{0}, pieces, run); });
  }
}

void Context::Pipeline(const std::function<bool(size_t)>& start,
                       const std::function<void(size_t)>& work,
                       const std::function<void(size_t)>& finish) {
  // Small work is over before any thread starts.
  for (size_t piece = 0; piece < 2 || settings_.threads == 1; ++piece) {
    if (!start(0)) return;
    work(0);
    finish(0);
  }
  const size_t slots = std::min(kSlots, 2 * team().size());
  size_t started = 0;
  const auto first = [&](tbb::flow_control& control) {
    const size_t slot = started++ % slots;
    if (!start(slot)) control.stop();
    return slot;
  };
  const auto middle = [&](size_t slot) {
    work(slot);
    return slot;
  };
  const auto last = [&](size_t slot) { finish(slot); };
  using Mode = tbb::filter_mode;
  team().Run([&] {
    tbb::parallel_pipeline(slots, tbb::make_filter<void, size_t>(Mode::serial_in_order, first) &
                                      tbb::make_filter<size_t, size_t>(Mode::parallel, middle) &
                                      tbb::make_filter<size_t, void>(Mode::serial_in_order, last));
  });
}

}  // namespace criba::detail::automata
