// What one call of the automaton API works under: its limits, its threads and its listeners.
//
// Inside this folder a failure is thrown as an fa::Error; the API turns it into a Result.
#pragma once

#include <criba/automaton_values.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "engine/system/team.h"

namespace criba::detail::automata {

[[noreturn]] void Refuse(std::string message, size_t line = 0);

class Context {
 public:
  // The pieces that a Pipeline has in flight.
  static constexpr size_t kSlots = 8;
  // States in one task of a ForEach: 0.5 ms of a refinement round on a random DFA of 2 million.
  static constexpr size_t kGrain = size_t{1} << 15;

  explicit Context(fa::Settings settings) : settings_(std::move(settings)) {}

  [[nodiscard]] size_t max_states() const { return std::min(settings_.max_states, kMostStates); }
  // The limit on what is only read or copied, which a low max_states does not lower.
  [[nodiscard]] size_t max_input_states() const {
    return std::max(max_states(), fa::Settings::kDefaultMaxStates);
  }

  // Each refuses a construction that has grown this far.
  void CheckStates(size_t states) const {
    if (states > max_states()) RefuseStates();
  }
  void CheckBytes(size_t bytes) const {
    if (bytes > max_bytes()) RefuseBytes();
  }

  void Progress(size_t count, std::string_view what) const {
    if (settings_.progress) settings_.progress(count, what);
  }
  [[nodiscard]] bool tracing() const { return static_cast<bool>(settings_.trace); }
  // Takes any number of lines.
  void Trace(std::string_view text) const;
  // The same, for a step whose working would only distract.
  [[nodiscard]] Context Untraced() const;
  [[nodiscard]] Context WithLimit(size_t max_states) const;

  // Calls `body(begin, end)` for the pieces of [0, count), in parallel if there are several.
  void ForEach(size_t count, size_t grain, const std::function<void(size_t, size_t)>& body);

  // Passes pieces through three stages, each of which gets the piece's slot, below kSlots. `work`
  // runs in parallel, the others in order. `start` returns false when no piece is left.
  void Pipeline(const std::function<bool(size_t)>& start, const std::function<void(size_t)>& work,
                const std::function<void(size_t)>& finish);

  // State numbers have 32 bits, with room for sums and for marks.
  static constexpr size_t kMostStates = size_t{1} << 30;

 private:
  [[nodiscard]] size_t max_bytes() const { return 100 * max_input_states(); }
  [[noreturn]] void RefuseStates() const;
  [[noreturn]] void RefuseBytes() const;
  Team& team();

  fa::Settings settings_;
  std::shared_ptr<Team> team_;  // Made at first need.
};

}  // namespace criba::detail::automata
