// Finds the matches of one program in a text, by the fastest way that each part of the text allows.
//
// The sieve skips to where a match could be, and the verifier looks there. Where the sieve does not
// pay, bit streams settle a block at a time; and where they cannot, the verifier reads it all.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <span>
#include <string_view>

#include "engine/plan/program.h"
#include "engine/plan/shortcuts.h"
#include "engine/plan/verifier.h"

namespace criba::detail {

// The window of an input is within its text.
class Searcher {
 public:
  Searcher(const Program& program, Workspace& workspace)
      : program_(program),
        shape_(program.tree().shape),
        utf8_(program.tree().units.encoding == Encoding::kUtf8),
        verifier_(program, workspace),
        shortcuts_(program, std::nullopt) {}

  // Whether a short window plainly has no match.
  bool Rejects(std::string_view window) {
    if (window.size() < shape_.min) return true;
    if (shape_.starts_text && shape_.min > 0 && !shape_.first.Contains(window[0])) return true;
    return shortcuts_.Rejects(window);
  }

  // Whether it has seen enough text to have chosen the sieve for that.
  [[nodiscard]] bool can_screen() const { return shortcuts_.prepared(); }

  bool Test(const Input& input);
  bool Cover(std::string_view text, Span window, GroupSpans groups);

  // Starts an iteration. Matches that start after `last_start` may be missed.
  void Begin(const Input& input, size_t last_start = kNoLimit);
  // Finds the leftmost match from `from` on, which never decreases.
  bool Find(size_t from, GroupSpans groups);
  // For a program whose matches cannot be empty: finds the next ones, and moves `from` past them.
  // Returns how many, which is all that fit unless there are no more.
  size_t Fill(size_t& from, std::span<Match> matches);

  // Starts a series of calls to Verify, for callers with a sieve of their own.
  void Aim(std::string_view text, size_t from, size_t end, bool anchored) {
    query_.text = text;
    query_.end = utf8_ && !IsCharBoundary(text, end) ? CharStart(text, end) : end;
    query_.anchored = anchored || shape_.starts_text;
    outcome_.start = outcome_.examined = from;
    verifier_.Begin(from);
  }
  // Looks for a match that starts from `from` to `last_start`, and may go on to a later one. If it
  // finds none, the outcome's `start` is past `last_start`.
  template <bool kSpan>
  bool Verify(size_t from, size_t last_start, GroupSpans groups = {}) {
    if (!Align(from)) return outcome_.NoneBefore(query_.end + 1);
    if (from > last_start) return outcome_.NoneBefore(from);
    query_.from = from;
    query_.last_start = last_start;
    if (kSpan ? verifier_.Find(query_, groups, outcome_) : verifier_.Test(query_, outcome_)) {
      return true;
    }
    return query_.anchored && outcome_.NoneBefore(query_.end + 1);
  }

  // Calls `visit` on the label of each match, in no order and with repeats. Not for kReference.
  template <class Visit>
  void ForEachLabel(const Input& input, const Visit& visit) {
    size_t from = input.window.start;
    Aim(input.text, from, input.window.end, input.anchored);
    if (!Align(from)) return;
    SetMatcher& matcher = verifier_.set_matcher();
    matcher.Start(input.text, from, query_.end, query_.anchored);
    while (matcher.NextEnd()) {
      for (const uint64_t label : matcher.labels()) visit(label);
    }
  }

  // Of the last search for a span.
  [[nodiscard]] const Outcome& outcome() const { return outcome_; }
  [[nodiscard]] const Program& program() const { return program_; }
  Verifier& verifier() { return verifier_; }

 private:
  // Moves `from` on to where a match could start. Returns false if there is no such place.
  bool Align(size_t& from) const {
    if (from > query_.end) return false;
    if (utf8_ && !IsCharBoundary(query_.text, from)) {
      if (query_.anchored) return false;
      from = NextCharBoundary(query_.text, from);
    }
    return query_.end - from >= shape_.min && (from == 0 || !shape_.starts_text);
  }

  template <bool kSpan>
  bool Search(size_t from, GroupSpans groups);
  template <bool kSpan>
  bool FollowScout(Scout& scout, size_t from, GroupSpans groups);
  size_t FillByScout(Scout& scout, size_t& from, std::span<Match> matches);
  template <bool kSpan>
  bool FollowStreams(StreamMatcher& streams, size_t from, GroupSpans groups);

  const Program& program_;
  const Shape& shape_;
  bool utf8_;
  Query query_;
  Outcome outcome_;
  size_t begin_ = 0;
  size_t last_start_ = 0;
  size_t found_ = 0;  // In this iteration.
  Verifier verifier_;
  Shortcuts shortcuts_;
};

}  // namespace criba::detail
