// Finds the matches of one program in a text, by the fastest way that each part of the text allows.
//
// The sieve skips to where a match could be, and the verifier looks there. Where the sieve does not
// pay, bit streams settle a block at a time; and where they cannot, the verifier reads it all.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <string_view>

#include "engine/plan/program.h"
#include "engine/plan/shortcuts.h"
#include "engine/plan/verifier.h"

namespace criba::detail {

class Searcher {
 public:
  Searcher(const Program& program, Workspace& workspace)
      : program_(program),
        shape_(program.tree().shape),
        utf8_(program.tree().units.encoding == Encoding::kUtf8),
        verifier_(program, workspace),
        shortcuts_(program, std::nullopt) {}

  // Starts on an input whose window is within its text. Matches that start after `last_start` may
  // be missed.
  void Begin(const Input& input, size_t last_start = kNoLimit);

  // Whether a match starts at `from` or later; and the leftmost that does. `from` never decreases.
  bool Test(size_t from) { return Search<false>(from, {}).found(); }
  Outcome Find(size_t from, GroupSpans groups) { return Search<true>(from, groups); }

  // A search of its own, for the starts from `from` to `last_start`, with no sieve. It may go on to
  // a later one. If there is no match, the outcome's `start` is past `last_start`.
  template <bool kSpan>
  Outcome Verify(std::string_view text, size_t from, size_t last_start, size_t end) {
    Aim(text, end, false);
    verifier_.Begin(from);
    return VerifyWindow<kSpan>(from, last_start, {});
  }
  Outcome Cover(std::string_view text, Span window, GroupSpans groups);

  // Calls `visit` on the label of each match, in no order and with repeats. Not for kReference.
  template <class Visit>
  void ForEachLabel(const Input& input, const Visit& visit) {
    Aim(input.text, input.window.end, input.anchored);
    size_t from = input.window.start;
    if (!Align(from)) return;
    SetMatcher& matcher = verifier_.set_matcher();
    matcher.Start(text_, from, end_, anchored_);
    while (matcher.NextEnd()) {
      for (const uint64_t label : matcher.labels()) visit(label);
    }
  }

  [[nodiscard]] const Program& program() const { return program_; }
  Verifier& verifier() { return verifier_; }

 private:
  void Aim(std::string_view text, size_t end, bool anchored) {
    text_ = text;
    end_ = utf8_ ? CharStart(text, end) : end;
    anchored_ = anchored || shape_.starts_text;
  }

  // Moves `from` on to where a match could start. Returns false if there is no such place.
  bool Align(size_t& from) const {
    if (utf8_ && !IsCharBoundary(text_, from)) {
      if (anchored_) return false;
      from = NextCharBoundary(text_, from);
    }
    return from <= end_ && end_ - from >= shape_.min && (from == 0 || !shape_.starts_text);
  }

  template <bool kSpan>
  Outcome VerifyWindow(size_t from, size_t last_start, GroupSpans groups) {
    const Outcome none = {.start = last_start + 1, .examined = from};
    if (!Align(from)) return {.start = end_ + 1, .examined = from};
    if (from > last_start) return none;
    const Query query = {text_, from, last_start, end_, anchored_};
    Outcome outcome = kSpan ? verifier_.Find(query, groups) : verifier_.Test(query);
    if (!outcome.found() && anchored_) outcome.start = end_ + 1;
    return outcome;
  }

  template <bool kSpan>
  Outcome Search(size_t from, GroupSpans groups);
  template <bool kSpan>
  Outcome FollowScout(Scout& scout, size_t from, GroupSpans groups);
  template <bool kSpan>
  Outcome FollowStreams(StreamMatcher& streams, size_t from, GroupSpans groups);
  bool LoadStreams(size_t from);

  const Program& program_;
  const Shape& shape_;
  bool utf8_;
  bool anchored_ = false;
  std::string_view text_;
  size_t begin_ = 0;
  size_t end_ = 0;
  size_t last_start_ = 0;
  Verifier verifier_;
  Shortcuts shortcuts_;
};

}  // namespace criba::detail
