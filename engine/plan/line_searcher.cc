#include "engine/plan/line_searcher.h"

namespace criba::detail {

void LineSearcher::Prepare(const LineBuffer& buffer) {
  const LineEnds ends = {static_cast<uint8_t>(buffer.terminator), buffer.crlf && !names_cr_};
  if (!shortcuts_ || ends != ends_) shortcuts_.emplace(searcher_.program(), ends);
  ends_ = ends;
  buffer_ = buffer;
}

void LineSearcher::Begin(const LineBuffer& buffer) {
  Prepare(buffer);
  shortcuts_->Begin(buffer.text, 0, buffer.text.size());
}

std::string LineSearcher::Explain(const LineBuffer& sample) {
  Prepare(sample);
  return Shortcuts(searcher_.program(), ends_).Explain(sample.text);
}

inline Span LineSearcher::FollowScout(Scout& scout, size_t& from, bool with_start) {
  const Trail& trail = scout.trail();
  const float rival_cost = shortcuts_->RivalCost(buffer_.text.size() - from);
  const Scout::Lead lead = scout.Next(from, rival_cost);
  if (lead.kind != Scout::Lead::Kind::kHit) {
    from = lead.kind == Scout::Lead::Kind::kNone ? buffer_.text.size()
                                                 : buffer_.StartOf(from, lead.at);
    return {};
  }
  const bool proves = trail.proof.of != Proof::Of::kNothing;
  const bool needs_start = with_start || !proves || trail.proof.has_looks();
  Span line = {needs_start ? buffer_.StartOf(from, lead.at) : lead.at, buffer_.EndOf(lead.at)};
  scout.Credit(line.end - lead.at, rival_cost);
  std::string_view visible = buffer_.Visible(line, names_cr_);
  size_t at = lead.at - line.start;
  const size_t floor = std::exchange(from, line.end + 1);

  const size_t end = at + lead.length;
  if (proves && end <= visible.size() &&
      trail.proof.LooksHold(searcher_.program().tree().units, visible, at, end)) {
    return line;
  }
  if (!needs_start) {
    line.start = buffer_.StartOf(floor, lead.at);
    visible = buffer_.Visible(line, names_cr_);
    at = lead.at - line.start;
  }
  if (at >= visible.size()) return {};

  // The starts that this hit allows come first, since they mostly decide.
  size_t first = trail.reach.Back(visible, 0, at);
  if (const size_t gap = trail.reach.total().min; !proves && first + gap <= at) {
    const Outcome outcome = searcher_.Verify<false>(visible, first, at - gap, visible.size());
    if (outcome.found()) return line;
    first = outcome.start;
  }
  if (first > visible.size()) return {};
  searcher_.Begin(Input(visible).Within(first));
  return searcher_.Test(first) ? line : Span{};
}

Span LineSearcher::TestLine(size_t& from) {
  const Span line = {from, buffer_.EndOf(from)};
  from = line.end + 1;
  shortcuts_->Rested(line.size() + 1);
  searcher_.Begin(buffer_.Visible(line, names_cr_));
  return searcher_.Test(0) ? line : Span{};
}

inline Span LineSearcher::Step(size_t& from, bool with_start) {
  if (StreamMatcher* streams = shortcuts_->Loaded(from)) {
    const size_t start = streams->NextStart(from);
    from = streams->settled();
    if (start == kNoLimit) return {};
    size_t end = streams->LineEnd();
    end += end < buffer_.text.size() && buffer_.text[end] != buffer_.terminator ? 1 : 0;
    from = end + 1;
    return {start, end};
  }
  if (Scout* scout = shortcuts_->scout()) return FollowScout(*scout, from, with_start);
  StreamMatcher* streams = shortcuts_->Loadable(buffer_.text.size() - from);
  if (streams == nullptr || !streams->LoadLines(buffer_.text, from)) return TestLine(from);
  searcher_.verifier().Note(Path::kStreamsLines);
  shortcuts_->Rested(streams->settled() - from);
  return {};
}

Span LineSearcher::Next(size_t from, bool with_start) {
  while (from < buffer_.text.size()) {
    const Span line = Step(from, with_start);
    if (line.set()) return line;
  }
  return {};
}

size_t LineSearcher::Count() {
  size_t count = 0;
  for (size_t from = 0; from < buffer_.text.size();) {
    if (const StreamMatcher* streams = shortcuts_->Loaded(from)) {
      count += streams->CountLines();
      from = streams->settled();
    } else {
      count += Step(from, false).set() ? 1 : 0;
    }
  }
  return count;
}

}  // namespace criba::detail
