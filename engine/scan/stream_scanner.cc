#include "engine/scan/stream_scanner.h"

#include <algorithm>
#include <tuple>

namespace criba::detail {
namespace {

// A larger piece is taken in parts, which bounds the copy.
constexpr size_t kMaxPart = 16 << 10;
// Enough to decode the character before a start, wherever the text was cut.
constexpr size_t kContext = 8;

// How many bytes at the end of `text` may be the start of a character that is not all there.
size_t CutSize(std::string_view text) {
  for (size_t size = 1; size <= 3 && size <= text.size(); ++size) {
    const uint8_t byte = ByteAt(text, text.size() - size);
    if (IsContinuation(byte)) continue;
    const size_t whole = byte < 0xC0 ? 1 : byte < 0xE0 ? 2 : byte < 0xF0 ? 3 : 4;
    return size < whole ? size : 0;
  }
  return 0;
}

}  // namespace

void StreamScanner::Report(const RuleSet& rules, std::span<const uint64_t> matching, size_t end) {
  if (offset_ + end < settled_) return;
  for (const uint64_t rule : matching) events_.push_back({rules.pattern(rule), offset_ + end});
}

void StreamScanner::CallAwake(const RuleHits& hits) {
  std::swap(awake_, were_awake_);
  awake_.clear();
  for (std::span<const uint64_t> rest = were_awake_; !rest.empty();
       rest = rest.subspan(2 + rest[1])) {
    calls_.push_back({static_cast<uint32_t>(rest[0]), 0, scanned_, rest.subspan(2, rest[1])});
  }
  for (uint32_t i = 0; i < hits.rules().rest().size(); ++i) {
    const auto rule = static_cast<uint32_t>(hits.rules().size() + i);
    calls_.push_back({rule, scanned_, kNoLimit, {}});
  }
}

// A call starts at a distance from the end of its factor that is the same for all of a rule's hits.
// So a run that is under way began early enough for any hit that comes later.
void StreamScanner::CallByHits(RuleHits& hits, std::string_view text) {
  const RuleSet& rules = hits.rules();
  const auto follow = [&](const Hit& hit) {
    const Proof& proof = rules.proof(hit.rule);
    if (hit.end <= scanned_) return false;
    if (proof.of != Proof::Of::kNothing && !proof.has_looks()) {
      const uint64_t rule = hit.rule;
      Report(rules, {&rule, 1}, hit.end);
    } else {
      const size_t back = rules.max_factor_length() + rules.reach_to_test(hit.rule).total().max;
      calls_.push_back({hit.rule, hit.end - std::min(hit.end, back), hit.start, {}});
    }
    return false;
  };
  hits.Begin(text);
  size_t at = scanned_ - std::min(scanned_, rules.max_factor_length());
  for (; (at = hits.NextCandidate(at)) != Candidates::kNone; ++at) hits.ForEachHit(at, follow);
}

// `calls` are all for one rule, in order.
void StreamScanner::Run(RuleHits& hits, std::span<const Call> calls, std::string_view text,
                        bool last) {
  const RuleSet& rules = hits.rules();
  const uint32_t rule = calls[0].rule;
  Searcher& searcher =
      rule < rules.size() ? hits.member(rule).searcher : hits.rest(rule - rules.size());
  const bool utf8 = searcher.program().tree().units.encoding == Encoding::kUtf8;
  SetMatcher& matcher = searcher.verifier().set_matcher();
  size_t rested = 0;
  for (const Call& call : calls) {
    if (std::min(call.last, text.size()) < rested) continue;
    const size_t first = call.key.empty() ? std::max(call.first, rested) : scanned_;
    matcher.Resume(call.key, text, utf8 ? NextCharBoundary(text, first) : first);
    while (last ? matcher.NextEnd(call.last) : matcher.Advance(call.last)) {
      Report(rules, matcher.labels(), matcher.end());
    }
    rested = matcher.rested();
    if (matcher.over()) continue;
    matcher.Suspend(key_);
    awake_.insert(awake_.end(), {rule, key_.size()});
    awake_.insert(awake_.end(), key_.begin(), key_.end());
    if (matcher.PeekLabels(rule >= rules.size())) {
      Report(rules, matcher.labels(), text.size());
    } else {
      end_in_doubt_ = true;
    }
    return;
  }
}

void StreamScanner::Scan(RuleHits& hits, size_t end, bool last) {
  const std::string_view text(text_.data(), end);
  calls_.clear();
  CallAwake(hits);
  CallByHits(hits, text);
  std::ranges::sort(calls_, {}, [](const Call& call) {
    return std::tuple(call.rule, call.key.empty(), call.first);
  });
  end_in_doubt_ = false;
  for (std::span<const Call> rest = calls_; !rest.empty();) {
    const auto other =
        std::ranges::find_if(rest, [&](const Call& call) { return call.rule != rest[0].rule; });
    Run(hits, {rest.begin(), other}, text, last);
    rest = {other, rest.end()};
  }
  scanned_ = end;
  settled_ = std::max(settled_, offset_ + end + (end_in_doubt_ ? 0 : 1));
}

void StreamScanner::DropOldText(const RuleSet& rules) {
  const size_t needed = rules.max_factor_length() + Plan::kMaxStreamReach + kContext;
  const size_t dropped = scanned_ - std::min(scanned_, needed);
  text_.erase(0, dropped);
  offset_ += dropped;
  scanned_ -= dropped;
}

std::span<const StreamEvent> StreamScanner::Settled() {
  events_.erase(events_.begin(), events_.begin() + static_cast<ptrdiff_t>(delivered_));
  const auto order = [](const StreamEvent& event) { return std::pair(event.end, event.pattern); };
  if (!std::ranges::is_sorted(events_, {}, order)) std::ranges::sort(events_, {}, order);
  events_.erase(std::unique(events_.begin(), events_.end()), events_.end());
  delivered_ = std::ranges::lower_bound(events_, settled_, {}, &StreamEvent::end) - events_.begin();
  return std::span(events_).first(delivered_);
}

std::span<const StreamEvent> StreamScanner::Feed(Finder& finder, std::string_view piece) {
  RuleHits& hits = finder.stream_hits();
  const bool decodes = finder.plan().whole().tree().units.encoding != Encoding::kBytes;
  for (; !piece.empty(); piece.remove_prefix(std::min(piece.size(), kMaxPart))) {
    text_ += piece.substr(0, kMaxPart);
    const size_t end = text_.size() - (decodes ? CutSize(text_) : 0);
    if (end > scanned_) Scan(hits, end, false);
    DropOldText(hits.rules());
  }
  return Settled();
}

std::span<const StreamEvent> StreamScanner::Finish(Finder& finder) {
  Scan(finder.stream_hits(), text_.size(), true);
  const std::span<const StreamEvent> events = Settled();
  text_.clear();
  awake_.clear();
  offset_ = scanned_ = settled_ = 0;
  return events;
}

}  // namespace criba::detail
