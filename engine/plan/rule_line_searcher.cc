#include "engine/plan/rule_line_searcher.h"

#include <algorithm>

namespace criba::detail {

RuleLineSearcher::RuleLineSearcher(RuleHits& hits, RuleSearcher& searcher)
    : hits_(hits), searcher_(searcher) {
  for (size_t i = 0; i < hits.rules().rest().size(); ++i) {
    const uint32_t rule = hits.rest(i).program().tree().branches[0].label;
    rest_.emplace_back(hits.rest(i), hits.rules().names_cr(rule));
  }
}

void RuleLineSearcher::Begin(const LineBuffer& buffer) {
  buffer_ = buffer;
  scanned_ = 0;
  hits_.Begin(buffer.text);
  for (Rest& rest : rest_) {
    hits_.Note(Path::kRulesRestLines);
    rest.lines.Begin(buffer);
    rest.next = rest.lines.Next(0);
  }
  AdvanceRest(0);
}

void RuleLineSearcher::AdvanceRest(size_t from) {
  first_of_rest_ = {};
  for (Rest& rest : rest_) {
    if (rest.next.start < from) rest.next = rest.lines.Next(from);
    if (rest.next.start < first_of_rest_.start) first_of_rest_ = rest.next;
  }
}

// The first line that the candidates before `limit` show to match.
Span RuleLineSearcher::NextByHits(size_t from, size_t limit, std::vector<size_t>* rules) {
  Span line = {from, from};
  bool line_known = false;
  bool matched = false;
  const auto follow = [&](const Hit& hit) {
    if (hit.start < from || (rules != nullptr && searcher_.Noted(hit.rule))) return false;
    if (!line_known || scanned_ > line.end) {
      line = {buffer_.StartOf(line_known ? line.end + 1 : from, scanned_), buffer_.EndOf(scanned_)};
      line_known = true;
      hits_.NextText();
    }
    const std::string_view visible = buffer_.Visible(line, hits_.rules().names_cr(hit.rule));
    if (hit.start < line.start ||
        !hits_.Test(visible, {hit.rule, hit.start - line.start, hit.end - line.start})) {
      return false;
    }
    matched = true;
    limit = line.end;
    if (rules != nullptr) searcher_.Note(hit.rule, *rules);
    return rules == nullptr;
  };
  for (scanned_ = std::max(scanned_, from);; ++scanned_) {
    const size_t candidate = hits_.NextCandidate(scanned_);
    if (candidate >= limit) break;
    scanned_ = candidate;
    if (hits_.ForEachHit(candidate, follow)) break;
  }
  return matched ? line : Span{};
}

Span RuleLineSearcher::Next(size_t from, size_t limit, std::vector<size_t>* rules) {
  if (first_of_rest_.start < from) AdvanceRest(from);
  const Span of_rest = first_of_rest_.start < limit ? first_of_rest_ : Span{};
  if (rules != nullptr) searcher_.StartWhich(*rules);
  limit = std::min(limit, rules != nullptr ? of_rest.end : of_rest.start);
  const Span of_hits = NextByHits(from, limit, rules);
  const Span line = of_hits.set() ? of_hits : of_rest;
  if (rules == nullptr || !line.set() || line != of_rest) return line;
  for (size_t i = 0; i < rest_.size(); ++i) {
    if (rest_[i].next == line) {
      searcher_.NoteRest(i, buffer_.Visible(line, rest_[i].names_cr), *rules);
    }
  }
  return line;
}

}  // namespace criba::detail
