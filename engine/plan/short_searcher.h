// The short way through a short or anchored text: straight to the backtracker.
//
// Starting a sieve or bit streams takes as long as a few dozen of its steps. So each text earns it
// that many, and where those do not suffice, it leaves the texts to a Searcher for a while.
#pragma once

#include <criba/match.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "engine/plan/program.h"
#include "engine/plan/verifier.h"

namespace criba::detail {

class ShortSearcher {
 public:
  static constexpr size_t kMaxText = 512;

  explicit ShortSearcher(Workspace& workspace) : workspace_(workspace) {}

  // Until it has a program, it takes no input.
  void Adopt(const Program& program) {
    if (program_ != nullptr) return;
    if (program.engine() != Engine::kAuto || !program.can_backtrack()) return;
    program_ = &program;
    starts_text_ = program.tree().shape.starts_text;
    steps_per_text_ = program.has_signpost() ? kStepsWithSignpost : kStepsPerText;
  }

  [[nodiscard]] bool starts_text() const { return starts_text_; }

  // Returns whether it takes `input`, which may have any window.
  bool Begin(const Input& input) {
    const size_t size = input.text.size();
    if (program_ == nullptr || input.window.end < size || input.window.start > size) return false;
    const bool anchored = input.anchored || starts_text_;
    const size_t left = size - input.window.start;
    if (left > kMaxText && !anchored) return false;
    // A Searcher too would give an anchored text to the backtracker.
    const auto more = static_cast<int64_t>(anchored ? std::min(left, kMaxText) : 0);
    credit_.steps = std::min(credit_.steps + steps_per_text_ + more, kMaxSavedSteps);
    if (credit_.steps < 0) return false;
    query_ = {{input.text.data(), size}, 0, size, size, anchored};
    return true;
  }

  // The leftmost-first match from `from` on.
  Verdict Find(size_t from, GroupSpans groups, Outcome& outcome) {
    query_.from = from;
    const BacktrackProgram& code = *program_->backtrack_program(groups.size() > 1);
    Verdict verdict = Verdict::kGaveUp;
    if (credit_.steps >= 0)
      verdict = workspace_.backtracker.Find(code, query_, groups, credit_, outcome);
    workspace_.paths.Note(verdict == Verdict::kGaveUp ? Path::kShortGivesUp : Path::kShort);
    if (credit_.steps < 0 || verdict == Verdict::kGaveUp) {
      credit_.steps = -kTextsToPause * steps_per_text_;
    }
    return verdict;
  }

 private:
  // Chosen on lines of logs and subtitles. A signpost does the work of the sieve, and what follows
  // it a Searcher would mostly have to do as well.
  static constexpr int64_t kStepsPerText = 12;
  static constexpr int64_t kStepsWithSignpost = 40;
  // A start that fails takes a wrongly guessed branch or two.
  static constexpr int64_t kStepsPerFailure = 6;
  static constexpr int64_t kMaxSavedSteps = 1000;
  static constexpr int64_t kTextsToPause = 200;

  Workspace& workspace_;
  const Program* program_ = nullptr;
  bool starts_text_ = false;
  int64_t steps_per_text_ = 0;
  Credit credit_ = {.steps = kMaxSavedSteps, .per_two_bytes = 0, .per_failure = kStepsPerFailure};
  Query query_;
};

}  // namespace criba::detail
