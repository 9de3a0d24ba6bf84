// The two ways to search faster than a matcher reads: a sieve, and bit streams. Each is set up once
// there has been enough text for it to pay.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/match/stream_matcher.h"
#include "engine/plan/program.h"
#include "engine/plan/scout.h"

namespace criba::detail {

class Shortcuts {
 public:
  Shortcuts(const Program& program, std::optional<LineEnds> lines)
      : program_(program), lines_(lines) {}

  void Begin(std::string_view text, size_t from, size_t last_start) {
    if (!scout_chosen_) ChooseScout(text.substr(from));
    if (scout_ != nullptr) scout_->Begin(text, from, last_start);
    if (streams_ != nullptr) streams_->Unload();
  }

  // Null if there is none, or if it is resting.
  [[nodiscard]] Scout* scout() const {
    return scout_ != nullptr && scout_->rest() == 0 ? scout_.get() : nullptr;
  }
  void Rested(size_t bytes) {
    if (scout_ != nullptr) scout_->Rested(bytes);
  }

  // The streams if they have settled `from`; and the streams if they are worth loading with
  // `remaining` bytes to go. Otherwise null.
  [[nodiscard]] StreamMatcher* Loaded(size_t from) const {
    return streams_ != nullptr && from < streams_->settled() ? streams_.get() : nullptr;
  }
  StreamMatcher* Loadable(size_t remaining) {
    if (remaining < kMinStreamBytes) return nullptr;
    if (!streams_chosen_) ChooseStreams(remaining);
    return streams_.get();
  }

  // What searching without the sieve takes, in nanoseconds for each byte.
  [[nodiscard]] float RivalCost(size_t remaining) const {
    if (remaining < kMinStreamBytes) return kMatcherCost;
    if (streams_ != nullptr) return streams_->cost();
    return streams_chosen_ ? kMatcherCost : kGuessedStreamCost;
  }

  // How `sample` would be searched.
  std::string Explain(std::string_view sample);

 private:
  // Below this, evaluating the gates takes longer than the DFA would.
  static constexpr size_t kMinStreamBytes = 256;
  static constexpr float kMatcherCost = 1.5F;
  static constexpr float kGuessedStreamCost = 0.2F;

  void ChooseScout(std::string_view text);
  void ChooseStreams(size_t remaining);

  const Program& program_;
  std::optional<LineEnds> lines_;
  bool scout_chosen_ = false;
  bool streams_chosen_ = false;
  size_t bytes_before_scout_ = 0;
  size_t bytes_before_streams_ = 0;
  std::unique_ptr<Scout> scout_;
  std::unique_ptr<StreamMatcher> streams_;
};

}  // namespace criba::detail
