#include "engine/scan/stream_scanner.h"

namespace criba::detail {
namespace {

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

void StreamScanner::Report(std::span<const uint64_t> patterns, uint64_t end) {
  if (end < reported_) return;
  for (const uint64_t pattern : patterns) events_.push_back({pattern, end});
  reported_ = end + 1;
}

void StreamScanner::Scan(SetMatcher& matcher, std::string_view text, bool last) {
  matcher.Resume(key_, text);
  while (last ? matcher.NextEnd() : matcher.Advance()) {
    Report(matcher.labels(), offset_ + matcher.end());
  }
  if (last) return;
  offset_ += text.size();
  matcher.Suspend(key_);
  if (matcher.PeekLabels()) Report(matcher.labels(), offset_);
}

std::span<const StreamEvent> StreamScanner::Feed(Finder& finder, std::string_view piece) {
  events_.clear();
  SetMatcher& matcher = finder.whole().verifier().set_matcher();
  if (!cut_.empty()) {
    for (; !piece.empty() && CutSize(cut_) > 0 && IsContinuation(piece[0]);
         piece.remove_prefix(1)) {
      cut_ += piece[0];
    }
    if (piece.empty() && CutSize(cut_) > 0) return events_;
    Scan(matcher, cut_, false);
  }
  const bool decodes = finder.whole().program().tree().units.encoding != Encoding::kBytes;
  const size_t whole = piece.size() - (decodes ? CutSize(piece) : 0);
  Scan(matcher, piece.substr(0, whole), false);
  cut_ = piece.substr(whole);
  return events_;
}

std::span<const StreamEvent> StreamScanner::Finish(Finder& finder) {
  events_.clear();
  Scan(finder.whole().verifier().set_matcher(), cut_, true);
  key_.clear();
  cut_.clear();
  offset_ = reported_ = 0;
  return events_;
}

}  // namespace criba::detail
