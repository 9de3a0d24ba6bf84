// The two ways to search faster than a matcher reads: a sieve, and bit streams. Each is set up once
// there has been enough text for it to pay.
#pragma once

#include <algorithm>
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

  // Tells it of a text that is to be searched. Begin does this too.
  void Prepare(std::string_view text) {
    if (!scout_chosen_) ChooseScout(text);
  }

  [[nodiscard]] bool prepared() const { return scout_chosen_; }

  void Begin(std::string_view text, size_t from, size_t last_start) {
    Prepare(text.substr(from));
    if (scout_ != nullptr) scout_->Begin(text, from, last_start);
    if (streams_ != nullptr) streams_->Unload();
    streams_pause_ /= 2;
  }

  // Whether the sieve finds no candidate in a short text. It stops looking for a while if most
  // pass.
  bool Rejects(std::string_view text) {
    if (scout_ == nullptr) return false;
    if (screen_score_ < 0) {
      ++screen_score_;
      return false;
    }
    const bool passes = scout_->sieve().probes().Passes(text);
    screen_score_ = passes ? screen_score_ - 1 : std::min(screen_score_ + 3, kScreenPatience);
    if (screen_score_ < 0) screen_score_ = -kScreenPause;
    return !passes;
  }

  // Null if there is none, or if it is resting.
  [[nodiscard]] Scout* scout() const {
    return scout_ != nullptr && scout_->rest() == 0 ? scout_.get() : nullptr;
  }
  // The sieve's rival, or the verifier, has got through this much.
  void Rested(size_t bytes) {
    if (scout_ != nullptr) scout_->Rested(bytes);
    streams_pause_ -= std::min(streams_pause_, bytes);
  }

  // The streams if they have settled `from`; otherwise null.
  [[nodiscard]] StreamMatcher* Loaded(size_t from) const {
    return streams_ != nullptr && from < streams_->settled() ? streams_.get() : nullptr;
  }
  [[nodiscard]] bool paused() const { return streams_pause_ > 0; }
  // Whether there is neither shortcut for now.
  [[nodiscard]] bool Idle() const { return scout() == nullptr && !MayLoad(); }
  [[nodiscard]] bool MayLoad() const {
    return !streams_chosen_ || (streams_ != nullptr && streams_pause_ == 0);
  }

  // Each settles a block from `from` on by the streams, if that can be done and is worth it. An
  // iteration over a text began at `begin`, and has `found` matches so far.
  bool LoadText(std::string_view text, size_t from, size_t end, size_t begin, size_t found);
  bool LoadLines(std::string_view text, size_t from);
  // In place of Begin, for a window that fits a short block. `from` may be inside a character.
  bool LoadShort(std::string_view text, size_t from, size_t end);

  // What searching without the sieve takes for each byte. Streams that give only starts leave as
  // much again to the verifier.
  [[nodiscard]] Picos RivalCost(size_t remaining) const {
    if (remaining < kMinStreamBytes || streams_pause_ > 0) return kDfaByteCost;
    if (streams_ == nullptr) return streams_chosen_ ? kDfaByteCost : kGuessedStreamCost;
    return streams_->cost(remaining) * (lines_ || streams_->can_walk() ? 1 : 2);
  }

  // How `sample` would be searched.
  std::string Explain(std::string_view sample);

 private:
  // Less than this, at the end of a longer text, is not worth a block.
  static constexpr size_t kMinStreamBytes = 256;
  static constexpr int kScreenPatience = 200;
  static constexpr int kScreenPause = 16;
  static constexpr Picos kGuessedStreamCost = 250;

  void ChooseScout(std::string_view text);
  void ChooseStreams(size_t remaining);
  [[nodiscard]] size_t BlockSize() const;
  bool Settle(bool loaded, size_t from);

  const Program& program_;
  std::optional<LineEnds> lines_;
  bool scout_chosen_ = false;
  bool streams_chosen_ = false;
  int screen_score_ = kScreenPatience;
  size_t streams_pause_ = 0;  // The bytes to go until streams that have failed get another try.
  size_t streams_failures_ = 0;
  size_t bytes_before_scout_ = 0;
  size_t bytes_before_streams_ = 0;
  std::unique_ptr<Scout> scout_;
  std::unique_ptr<StreamMatcher> streams_;
};

}  // namespace criba::detail
