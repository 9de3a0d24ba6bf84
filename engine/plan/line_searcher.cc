#include "engine/plan/line_searcher.h"

namespace criba::detail {

bool LineSearcher::LinesMakeNoDifference(const Tree& tree, char terminator, bool hides_cr) {
  const Shape& shape = tree.shape;
  const auto byte = static_cast<uint8_t>(terminator);
  const bool like_an_edge = byte < 0x80 && kAsciiSides[byte] != Side::kAsciiWord;
  return shape.min > 0 && like_an_edge && !shape.bytes.Contains(byte) &&
         !(hides_cr && shape.bytes.Contains('\r')) &&
         (shape.looks & ~(kAsciiWordLooks | kUnicodeWordLooks)) == 0;
}

void LineSearcher::Prepare(const LineBuffer& buffer) {
  const LineEnds ends = {static_cast<uint8_t>(buffer.terminator), buffer.crlf && !names_cr_};
  if (!shortcuts_ || ends != ends_) shortcuts_.emplace(searcher_.program(), ends);
  ends_ = ends;
  buffer_ = buffer;
  lines_matter_ =
      !LinesMakeNoDifference(searcher_.program().tree(), buffer.terminator, ends.strip_cr);
}

void LineSearcher::Begin(const LineBuffer& buffer) {
  Prepare(buffer);
  shortcuts_->Begin(buffer.text, 0, buffer.text.size());
}

std::string LineSearcher::Explain(const LineBuffer& sample) {
  Prepare(sample);
  return Shortcuts(searcher_.program(), ends_).Explain(sample.text);
}

bool LineSearcher::ProvesInLine(const Proof& proof, size_t start, size_t end) const {
  const std::string_view text = buffer_.text;
  const bool starts_line = start == 0 || text[start - 1] == buffer_.terminator;
  const size_t first = starts_line ? start : 0;
  const size_t last = buffer_.EndsVisible(end, names_cr_) ? end : text.size();
  return proof.LooksHold(searcher_.program().tree().units, text.substr(first, last - first),
                         start - first, end - first) &&
         !buffer_.EndsVisible(end - 1, names_cr_) && buffer_.EndOf(start) >= end;
}

// Whether a hit of a factor that is all of a match is one of its line.
[[gnu::always_inline]] inline bool LineSearcher::Proves(const Proof& proof, size_t start,
                                                        size_t end) const {
  return lines_matter_
             ? ProvesInLine(proof, start, end)
             : proof.LooksHold(searcher_.program().tree().units, buffer_.text, start, end);
}

// Whether a hit is part of a match of its line. If not, moves `resume` on to the next place where a
// factor of interest could stand.
bool LineSearcher::FollowHit(Scout& scout, size_t at, size_t& resume) {
  const Trail& trail = scout.trail();
  const std::string_view visible = buffer_.Visible(line_, names_cr_);
  const size_t gap = trail.reach.total().min;
  const size_t offset = at - line_.start;
  resume = at + 1;
  if (offset > visible.size() || offset < searcher_.outcome().start + gap) return false;
  const Picos before = searcher_.verifier().cost();
  const size_t first = trail.reach.Back(visible, searcher_.outcome().start, offset);
  const bool found = searcher_.Verify<false>(first, offset - gap);
  scout.Charge(searcher_.verifier().cost() - before);
  resume = std::clamp(line_.start + searcher_.outcome().start + gap, resume, line_.end + 1);
  return found;
}

[[gnu::always_inline]] inline Span LineSearcher::FollowScout(Scout& scout, size_t& from,
                                                             bool with_start) {
  const Proof& proof = scout.trail().proof;
  const Picos rival_cost = shortcuts_->RivalCost(buffer_.text.size() - from);
  const bool proves_alone = HitsProveLines(proof);
  line_ = {};
  for (size_t resume = from;;) {
    const Scout::Lead lead = scout.Next(resume, rival_cost, [&](size_t start, size_t end) {
      return !proves_alone || Proves(proof, start, end);
    });
    if (lead.kind == Scout::Lead::Kind::kResting) {
      from = buffer_.StartOf(from, lead.at);
      return {};
    }
    if (lead.kind == Scout::Lead::Kind::kNone) {
      // A factor that ends with a line end is not found in a last line that has none.
      from = scout.trail().has_line_end ? buffer_.StartOf(from, buffer_.text.size())
                                        : buffer_.text.size();
      return from < buffer_.text.size() ? TestLine(from) : Span{};
    }
    Span line;
    if (proves_alone) {
      line = LineOf({lead.at, lead.at + lead.length}, from, with_start);
    } else {
      if (!line_.set() || lead.at > line_.end) {
        line_ = {from = buffer_.StartOf(from, lead.at), buffer_.EndOf(lead.at)};
        const std::string_view visible = buffer_.Visible(line_, names_cr_);
        searcher_.Aim(visible, 0, visible.size(), false);
      }
      if (!FollowHit(scout, lead.at, resume)) continue;
      line = {line_.start, line_.end};
    }
    from = line.end + 1;
    return line;
  }
}

Span LineSearcher::TestLine(size_t& from) {
  const Span line = {from, buffer_.EndOf(from)};
  from = line.end + 1;
  shortcuts_->Rested(line.size() + 1);
  return searcher_.Test(buffer_.Visible(line, names_cr_)) ? line : Span{};
}

[[gnu::always_inline]] inline Span LineSearcher::Step(size_t& from, bool with_start) {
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
  if (!shortcuts_->MayLoad() || !shortcuts_->LoadLines(buffer_.text, from)) return TestLine(from);
  searcher_.verifier().Note(Path::kStreamsLines);
  return {};
}

template <class Take>
[[gnu::always_inline]] inline void LineSearcher::Drain(size_t& from, bool with_start,
                                                       const Take& take) {
  Scout* scout = shortcuts_->scout();
  if (scout == nullptr || shortcuts_->Loaded(from) != nullptr) return;
  const Proof proof = scout->trail().proof;
  if (!HitsProveLines(proof)) return;
  searcher_.verifier().Note(Path::kSieveDrainsLines);
  scout->Drain(from, [&](size_t start, size_t end) {
    if (!Proves(proof, start, end)) return true;
    const Span line = LineOf({start, end}, from, with_start);
    from = line.end + 1;
    return take(line);
  });
}

Span LineSearcher::Next(size_t from) {
  while (from < buffer_.text.size()) {
    const Span line = Step(from, true);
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
    } else if (Step(from, false).set()) {
      ++count;
      Drain(from, false, [&](Span) { return ++count > 0; });
    }
  }
  return count;
}

void LineSearcher::Select(std::vector<Span>& lines, size_t limit) {
  const auto take = [&](Span line) {
    lines.push_back(line);
    return lines.size() < limit;
  };
  for (size_t from = 0; from < buffer_.text.size() && lines.size() < limit;) {
    const Span line = Step(from, true);
    if (line.set() && take(line)) Drain(from, true, take);
  }
}

}  // namespace criba::detail
