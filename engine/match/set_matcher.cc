#include "engine/match/set_matcher.h"

#include <algorithm>
#include <bit>

namespace criba::detail {
namespace {

// A key is a header, `count` words of positions, and the labels that matched.
DfaHeader HeaderOf(StateKey key) { return std::bit_cast<DfaHeader>(key[0]); }

constexpr size_t kStepsInARow = 16;

// Takes up to kStepsInARow steps, for as long as none needs attention. Returns how many.
[[gnu::always_inline]] inline size_t PlainSteps(const DfaCache::State* table, const Symbol* symbols,
                                                const char* text, DfaCache::State& state) {
#pragma GCC unroll 16
  for (size_t i = 0; i < kStepsInARow; ++i) {
    const Symbol symbol = symbols[static_cast<uint8_t>(text[i])];
    if (symbol == Alphabet::kDecode) return i;
    const DfaCache::State next = DfaCache::Next(table, state, symbol);
    if (next > DfaCache::kOffset) return i;
    state = next;
  }
  return kStepsInARow;
}

size_t Distance(size_t a, size_t b) { return a < b ? b - a : a - b; }

}  // namespace

SetMatcher::SetMatcher(const BitNfa& machine, DfaBudget& budget, bool use_dfa)
    : alphabet_(machine.alphabet()),
      forward_(machine.nfa().direction() == Direction::kForward),
      use_dfa_(use_dfa),
      budget_(budget),
      cache_(machine.alphabet(), budget),
      bits_(machine) {}

void SetMatcher::Start(std::string_view text, size_t at, size_t stop, bool anchored) {
  text_ = text;
  at_ = rested_ = at;
  stop_ = stop;
  step_limit_ = kNoLimit;
  over_ = false;
  const Side last = forward_ ? alphabet_.as_before(alphabet_.Before(text, at).symbol)
                             : alphabet_.as_after(alphabet_.At(text, at).symbol);
  on_dfa_ = use_dfa_ && nfa_bytes_left_ == 0;
  if (on_dfa_) {
    state_ = cache_.Start(last, anchored);
  } else {
    bits_.Reset(last);
    starts_ = DfaHeader::kStartsNext | (anchored ? 0 : DfaHeader::kStartsLater);
  }
}

void SetMatcher::Suspend(std::vector<uint64_t>& key) {
  if (on_dfa_) LoadKey(cache_.key(state_));
  on_dfa_ = false;
  MakeKey(key, false);
}

void SetMatcher::Resume(std::span<const uint64_t> key, std::string_view text, size_t at) {
  Start(text, at, text.size(), false);
  if (key.empty()) return;
  if (on_dfa_) {
    state_ = cache_.Intern(key);
  } else {
    LoadKey(key);
  }
}

std::span<const uint64_t> SetMatcher::labels() const {
  if (!on_dfa_) return bits_.labels();
  const StateKey key = cache_.key(state_);
  return key.subspan(1 + HeaderOf(key).count);
}

void SetMatcher::MakeKey(std::vector<uint64_t>& key, bool with_labels) const {
  key.resize(1);
  bits_.Save(key);
  const bool matched = with_labels && !bits_.labels().empty();
  const State tags =
      (matched ? DfaCache::kMatched : 0) | (bits_.empty() && starts_ == 0 ? DfaCache::kDead : 0);
  key[0] =
      std::bit_cast<uint64_t>(DfaHeader{.tags = static_cast<uint8_t>(tags >> DfaCache::kTagShift),
                                        .starts = starts_,
                                        .last = bits_.last(),
                                        .count = static_cast<uint32_t>(key.size() - 1)});
  if (matched) key.insert(key.end(), bits_.labels().begin(), bits_.labels().end());
}

void SetMatcher::LoadKey(StateKey key) {
  const DfaHeader header = HeaderOf(key);
  bits_.Load(header.last, key.subspan(1, header.count));
  starts_ = header.starts;
}

void SetMatcher::StepNfa(Symbol symbol) {
  ++nfa_steps_;
  bits_.Step(symbol, starts_ != 0);
  if (starts_ == DfaHeader::kStartsNext) starts_ = 0;
}

// Leaves the bit NFA in the state that it returns.
DfaCache::State SetMatcher::Transition(State from, Symbol symbol) {
  LoadKey(cache_.key(from));
  StepNfa(symbol);
  MakeKey(key_, true);
  return cache_.Connect(from, symbol, key_);
}

template <Direction kDirection>
Alphabet::Read SetMatcher::Ahead(size_t at) const {
  return kDirection == Direction::kForward ? alphabet_.At(text_, at) : alphabet_.Before(text_, at);
}

template <Direction kDirection>
bool SetMatcher::RunDfa(size_t last_start) {
  constexpr bool kForward = kDirection == Direction::kForward;
  const Symbol* symbols = alphabet_.byte_symbols().data();
  const std::string_view text = text_;
  const State* table = cache_.table();
  const State idle_limit = cache_.idle_limit();
  const size_t stop = stop_;
  size_t at = at_;
  const size_t plain_stop = std::min(stop, last_start);
  size_t rested = rested_;
  State state = state_ & DfaCache::kOffset;
  bool matched = false;
  while (at != stop) {
    if (kForward) {
      rested = state < idle_limit ? at : rested;
      if (rested > last_start) {
        over_ = true;
        break;
      }
    }
    // Short of the last start it need not stop when idle, and so can take many steps in a row.
    if (kForward && at + kStepsInARow <= plain_stop) {
      const size_t steps = PlainSteps(table, symbols, text.data() + at, state);
      at += steps;
      if (steps == kStepsInARow) continue;
    }
    Alphabet::Read read = {symbols[ByteAt(text, kForward ? at : at - 1)], 1};
    if (read.symbol == Alphabet::kDecode) [[unlikely]] {
      read = Ahead<kDirection>(at);
    }
    const size_t here = std::exchange(at, kForward ? at + read.size : at - read.size);
    State next = DfaCache::Next(table, state, read.symbol);
    if (next > DfaCache::kOffset) [[unlikely]] {
      if (next == DfaCache::kUnknown) {
        cache_.Count(Distance(std::exchange(at_, at), at));
        next = Transition(state, read.symbol);
        table = cache_.table();
        if (cache_.Thrashed()) {
          on_dfa_ = false;
          // Long enough that filling the cache once more adds little to the time.
          nfa_bytes_left_ = std::max<size_t>(64, SaturatingAdd(budget_.limit, budget_.limit));
          ++budget_.statistics.bit_nfa_takeovers;
        }
      }
      if (next > DfaCache::kOffset || !on_dfa_ || exhausted()) {
        state = next;
        end_ = here;
        matched = (next & DfaCache::kMatched) != 0;
        over_ = (next & DfaCache::kDead) != 0;
        break;
      }
    }
    state = next;
  }
  cache_.Count(Distance(std::exchange(at_, at), at));
  state_ = state;
  rested_ = rested;
  return matched;
}

template <Direction kDirection>
bool SetMatcher::RunNfa(size_t last_start) {
  while (at_ != stop_) {
    if (use_dfa_ && nfa_bytes_left_ == 0) {
      MakeKey(key_, false);
      state_ = cache_.Intern(key_);
      on_dfa_ = true;
      return false;
    }
    rested_ = bits_.empty() ? at_ : rested_;
    over_ = rested_ > last_start;
    if (over_) return false;
    if (kDirection == Direction::kForward && starts_ > DfaHeader::kStartsNext && at_ < last_start) {
      const size_t most = std::min({stop_, last_start, at_ + 64}) - at_;
      const size_t steps =
          bits_.PlainSteps(text_.substr(at_, use_dfa_ ? std::min(most, nfa_bytes_left_) : most));
      at_ += steps;
      nfa_bytes_left_ -= use_dfa_ ? steps : 0;
      if (steps > 0) continue;
    }
    const Alphabet::Read read = Ahead<kDirection>(at_);
    end_ =
        std::exchange(at_, kDirection == Direction::kForward ? at_ + read.size : at_ - read.size);
    nfa_bytes_left_ -= use_dfa_ ? 1 : 0;
    StepNfa(read.symbol);
    over_ = bits_.empty() && starts_ == 0;
    if (!bits_.labels().empty()) return true;
    if (over_ || exhausted()) return false;
  }
  return false;
}

bool SetMatcher::Advance(size_t last_start) {
  while (!over_ && at_ != stop_) {
    over_ = exhausted();
    if (over_) break;
    const bool matched = forward_ ? (on_dfa_ ? RunDfa<Direction::kForward>(last_start)
                                             : RunNfa<Direction::kForward>(last_start))
                                  : (on_dfa_ ? RunDfa<Direction::kBackward>(kNoLimit)
                                             : RunNfa<Direction::kBackward>(kNoLimit));
    if (matched) return true;
  }
  return false;
}

// Whether a match ends at `stop` is known only from what lies beyond it.
bool SetMatcher::Finish() {
  if (std::exchange(over_, true)) return false;
  end_ = at_;
  const Symbol symbol =
      (forward_ ? Ahead<Direction::kForward>(at_) : Ahead<Direction::kBackward>(at_)).symbol;
  bool matched = false;
  if (on_dfa_) {
    const State next = cache_.table()[(state_ & DfaCache::kOffset) + symbol];
    state_ = next == DfaCache::kUnknown ? Transition(state_, symbol) : next;
    matched = (state_ & DfaCache::kMatched) != 0;
  } else {
    StepNfa(symbol);
    matched = !bits_.labels().empty();
  }
  if (!matched) rested_ = stop_ + 1;
  return matched;
}

}  // namespace criba::detail
