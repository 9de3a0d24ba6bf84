#include "engine/plan/shortcuts.h"

#include "engine/plan/explain.h"

namespace criba::detail {
namespace {

// Setting up each takes about as long as a cold DFA does over this much text.
constexpr size_t kBytesToPayForScout = 256;
constexpr size_t kBytesToPayForStreams = 1024;

// For a short text: running the sieve and following up what it finds.
constexpr Picos kScoutCallCost = 180'000;

// The first block of a text is this small, since one match may be all that is wanted.
constexpr size_t kFirstBlock = 500;

}  // namespace

void Shortcuts::ChooseScout(std::string_view text) {
  bytes_before_scout_ += text.size() + 16;
  if (bytes_before_scout_ < kBytesToPayForScout) return;
  const bool by_line_end =
      lines_ && kLineEndBytes.find(static_cast<char>(lines_->terminator)) != std::string_view::npos;
  if (program_.engine() == Engine::kAuto && !program_.trails(by_line_end).empty()) {
    scout_ = std::make_unique<Scout>(program_.trails(by_line_end), text);
  }
  scout_chosen_ = true;
}

void Shortcuts::ChooseStreams(size_t remaining) {
  bytes_before_streams_ += remaining;
  if (bytes_before_streams_ < kBytesToPayForStreams) return;
  if (auto streams = program_.CompileStreams(lines_)) {
    streams_ = std::make_unique<StreamMatcher>(std::move(*streams));
  }
  streams_chosen_ = true;
}

// While the sieve takes a short rest, a small block lets it back soon.
size_t Shortcuts::BlockSize() const {
  const bool brief = scout_ != nullptr && scout_->rest() < StreamBlock::kMaxBytes / 2;
  return brief ? StreamBlock::kMaxBytes / 2 - 4 : streams_->block_size();
}

// Failures in a row pause the streams for longer and longer.
bool Shortcuts::Settle(bool loaded, size_t from) {
  if (loaded) {
    streams_failures_ = 0;
    Rested(streams_->settled() - from);
  } else {
    streams_failures_ = std::min<size_t>(streams_failures_ + (streams_->overworked() ? 5 : 1), 10);
    streams_pause_ = size_t{512} << streams_failures_;
  }
  return loaded;
}

bool Shortcuts::LoadText(std::string_view text, size_t from, size_t end, size_t begin,
                         size_t found) {
  if ((end - from) << std::min<size_t>(found, 3) < kMinStreamBytes) return false;
  if (!streams_chosen_) ChooseStreams(end - from);
  if (streams_ == nullptr) return false;
  const bool utf8 = program_.tree().units.encoding == Encoding::kUtf8;
  const auto boundary = [&](size_t at) { return utf8 ? CharStart(text, at) : at; };
  const size_t first_size = std::clamp(4 * (from - begin), kFirstBlock, BlockSize());
  for (const size_t size : {first_size, StreamBlock::kMaxBytes}) {
    if (end - from <= size) return Settle(streams_->Load(text, from, end, end + 1), from);
    const size_t cut = boundary(from + size);
    // What could be the first part of a match that goes on past the block is left to the next. Its
    // bytes mostly show how far back that is, but not for a pattern such as "[^"]*"|\d+.
    const size_t floor = boundary(from + size / 4);
    const size_t settled = boundary(program_.reach().Back(text, floor, cut));
    if (settled > floor) return Settle(streams_->Load(text, from, cut, settled), from);
  }
  // An open block takes all of its gates, and the backtracker seeks a string in less time.
  return Settle(
      !program_.has_signpost() && streams_->LoadOpen(text, from, boundary(from + first_size)),
      from);
}

bool Shortcuts::LoadLines(std::string_view text, size_t from) {
  if (text.size() - from < kMinStreamBytes) return false;
  if (!streams_chosen_) ChooseStreams(text.size() - from);
  return streams_ != nullptr && Settle(streams_->LoadLines(text, from, BlockSize()), from);
}

bool Shortcuts::LoadShort(std::string_view text, size_t from, size_t end) {
  Prepare(text.substr(from, end - from));
  if (scout_ != nullptr && scout_->trail().proof.of != Proof::Of::kNothing) return false;
  if (!streams_chosen_) ChooseStreams(end - from);
  if (streams_ == nullptr || streams_pause_ > 0) return false;
  const Picos by_matcher = kDfaCallCost + kDfaByteCost * static_cast<Picos>(end - from);
  if (streams_->short_cost(end - from) >
      (scout_ != nullptr ? std::min(by_matcher, kScoutCallCost) : by_matcher)) {
    return false;
  }
  if (program_.tree().units.encoding == Encoding::kUtf8 && !IsCharBoundary(text, from)) {
    return false;
  }
  return Settle(streams_->Load(text, from, end, end + 1), from);
}

std::string Shortcuts::Explain(std::string_view sample) {
  bytes_before_scout_ = kBytesToPayForScout;
  ChooseScout(sample);
  ChooseStreams(kBytesToPayForStreams);
  return DescribeScout(scout_.get()) + DescribeStreams(streams_ ? &streams_->program() : nullptr) +
         DescribeMatchers(program_);
}

}  // namespace criba::detail
