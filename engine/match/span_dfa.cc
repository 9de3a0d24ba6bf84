#include "engine/match/span_dfa.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace criba::detail {
namespace {

constexpr Nfa::StateId kLaterStart = UINT32_MAX;
constexpr uint32_t kNoLabel = UINT32_MAX;
// With kMatched: the match starts at the origin. Without: all threads began just before the last
// symbol, which is the new origin.
constexpr DfaCache::State kFromOrigin = DfaCache::kMarked;

bool MovesOrigin(DfaCache::State state) {
  return state >> DfaCache::kTagShift == kFromOrigin >> DfaCache::kTagShift;
}

// Reading this far beyond each match is linear.
constexpr size_t kMaxPlainOverrun = 16;

uint8_t TagsOf(DfaCache::State tags) { return static_cast<uint8_t>(tags >> DfaCache::kTagShift); }

}  // namespace

SpanDfa::SpanDfa(const Nfa& nfa, const Alphabet& alphabet, bool longest, DfaBudget& budget)
    : nfa_(nfa), alphabet_(alphabet), longest_(longest), cache_(alphabet, budget) {}

// A key is a header whose count is the label, and then, unless there is no thread: from_origin, the
// two lists' sizes, and the lists, as 32-bit numbers.
StateKey SpanDfa::Pack(const Threads& threads) {
  DfaHeader header = threads.header;
  header.count = threads.label;
  header.spare = threads.doomed_ahead ? 1 : 0;
  key_.assign(1, std::bit_cast<uint64_t>(header));
  if (threads.doomed.empty() && threads.live.empty()) return key_;
  stack_ = {threads.from_origin, static_cast<uint32_t>(threads.doomed.size()),
            static_cast<uint32_t>(threads.live.size())};
  stack_.insert(stack_.end(), threads.doomed.begin(), threads.doomed.end());
  stack_.insert(stack_.end(), threads.live.begin(), threads.live.end());
  key_.resize(1 + (stack_.size() + 1) / 2);
  std::memcpy(&key_[1], stack_.data(), stack_.size() * sizeof(uint32_t));
  return key_;
}

void SpanDfa::Unpack(StateKey key, Threads& threads) {
  threads.header = std::bit_cast<DfaHeader>(key[0]);
  threads.doomed_ahead = threads.header.spare != 0;
  std::array<uint32_t, 3> counts{};
  const auto* bytes = reinterpret_cast<const char*>(key.data() + 1);
  const auto read = [&](auto& numbers) {
    if (numbers.empty()) return;
    std::memcpy(numbers.data(), bytes, numbers.size() * sizeof(uint32_t));
    bytes += numbers.size() * sizeof(uint32_t);
  };
  if (key.size() > 1) read(counts);
  threads.from_origin = counts[0];
  threads.doomed.resize(counts[1]);
  threads.live.resize(counts[2]);
  read(threads.doomed);
  read(threads.live);
}

// Appends to `out` what `thread` becomes on unit_, in order of priority. Returns whether it matches
// first; then, unless the longest match is wanted, what has less priority is left out.
bool SpanDfa::Extend(Nfa::StateId thread, std::vector<Nfa::StateId>& out) {
  bool matched = false;
  stack_.assign(1, thread);
  while (!stack_.empty()) {
    Nfa::StateId id = stack_.back();
    stack_.pop_back();
    for (; closed_.Insert(id); id = nfa_[id].next) {
      const Nfa::State& state = nfa_[id];
      if (state.kind == Nfa::Kind::kSplit) {
        stack_.push_back(state.argument);
      } else if (state.kind == Nfa::Kind::kLook) {
        if ((state.argument & looks_) == 0) break;
      } else if (state.kind == Nfa::Kind::kMatch) {
        new_.label = std::min(new_.label, state.argument);
        if (!longest_) return true;
        matched = true;
        break;
      } else if (state.kind != Nfa::Kind::kSave) {
        if (nfa_.Consumes(state, unit_) && stepped_.Insert(state.next)) out.push_back(state.next);
        break;
      }
    }
  }
  return matched;
}

// Extends threads that, if the longest match is wanted, are all of one start and so equals.
bool SpanDfa::ExtendGroup(std::span<const Nfa::StateId> threads) {
  std::vector<Nfa::StateId>& live = new_.live;
  if (longest_ && !live.empty() && live.back() != kLaterStart) live.push_back(kLaterStart);
  const auto first = std::ssize(live);
  bool matched = false;
  for (const Nfa::StateId thread : threads) {
    matched |= Extend(thread, live);
    if (matched && !longest_) break;
  }
  if (longest_) std::sort(live.begin() + first, live.end());
  return matched;
}

DfaCache::State SpanDfa::Transition(State from, Symbol symbol) {
  Unpack(cache_.key(from), old_);
  unit_ = alphabet_.unit(symbol);
  looks_ = LooksOf(old_.header.last, alphabet_.as_after(symbol));
  closed_.Reset(nfa_.size());
  stepped_.Reset(nfa_.size());
  new_.label = kNoLabel;
  new_.doomed_ahead = false;
  new_.doomed.clear();
  new_.live.clear();

  for (const Nfa::StateId thread : old_.doomed) {
    if (!old_.doomed_ahead) {
      Extend(thread, new_.doomed);
    } else if (stepped_.Insert(thread)) {
      new_.doomed.push_back(thread);
    }
  }
  std::sort(new_.doomed.begin(), new_.doomed.end());

  // A search's first state counts as idle, whatever its doomed threads.
  const bool idle = (from & DfaCache::kOffset) < cache_.idle_limit() ||
                    (old_.header.tags == TagsOf(kFromOrigin) && old_.live.empty()) ||
                    old_.header.starts == DfaHeader::kStartsNext;
  const Nfa::StateId start = nfa_.start();
  std::span<const Nfa::StateId> rest = old_.live;
  bool matched = ExtendGroup(idle ? std::span(&start, 1) : rest.first(old_.from_origin));
  State tags = matched ? kFromOrigin : 0;
  new_.from_origin = static_cast<uint32_t>(new_.live.size());
  for (rest = rest.subspan(old_.from_origin); !matched && !rest.empty();) {
    const auto size = static_cast<size_t>(std::ranges::find(rest, kLaterStart) - rest.begin());
    matched = ExtendGroup(rest.first(size));
    rest = rest.subspan(std::min(size + 1, rest.size()));
  }
  if (!matched && !idle && old_.header.starts != 0) {
    const bool all_died = new_.live.empty();
    matched = ExtendGroup({&start, 1});
    if (all_died && !matched && !new_.live.empty()) {
      tags = kFromOrigin;
      new_.from_origin = static_cast<uint32_t>(new_.live.size());
    }
  }
  if (!new_.live.empty() && new_.live.back() == kLaterStart) new_.live.pop_back();

  const bool searching = !matched && (old_.header.starts & DfaHeader::kStartsLater) != 0;
  if (matched) tags |= DfaCache::kMatched;
  if (!searching && new_.live.empty()) tags |= DfaCache::kDead;
  if (!matched) new_.label = 0;
  new_.header = {.tags = TagsOf(tags),
                 .starts = searching ? old_.header.starts : uint8_t{0},
                 .last = alphabet_.as_before(symbol)};
  return cache_.Connect(from, symbol, Pack(new_));
}

// For a search that starts some way after the last match.
void SpanDfa::CarryDoomed(std::string_view text, size_t to) {
  new_.header = {.last = alphabet_.as_before(alphabet_.Before(text, doomed_at_).symbol)};
  new_.label = new_.from_origin = 0;
  new_.doomed_ahead = false;
  new_.doomed = doomed_;
  new_.live.clear();
  State state = cache_.Intern(Pack(new_)) & DfaCache::kOffset;
  while (doomed_at_ < to) {
    const Alphabet::Read read = alphabet_.At(text, doomed_at_);
    const State next = cache_.table()[state + read.symbol];
    state =
        (next == DfaCache::kUnknown ? Transition(state, read.symbol) : next) & DfaCache::kOffset;
    doomed_at_ += read.size;
  }
  Unpack(cache_.key(state), old_);
  doomed_ = old_.doomed;
  match_end_ = kNoLimit;
}

DfaCache::State SpanDfa::WithDoomed(State start, size_t from) {
  if (doomed_.empty() || (from != match_end_ && from != doomed_at_)) return start;
  Unpack(cache_.key(start), new_);
  new_.header.tags = TagsOf(kFromOrigin);
  new_.label = 0;
  new_.doomed = doomed_;
  new_.doomed_ahead = from == match_end_;
  return cache_.Intern(Pack(new_)) & DfaCache::kOffset;
}

void SpanDfa::RememberDoomed(State after_match, size_t end, size_t after_end) {
  Unpack(cache_.key(after_match), old_);
  doomed_ = old_.doomed;
  std::ranges::remove_copy(old_.live, std::back_inserter(doomed_), kLaterStart);
  std::sort(doomed_.begin(), doomed_.end());
  match_end_ = end;
  doomed_at_ = after_end;
}

bool SpanDfa::Find(const Query& query, bool heed_doomed, Outcome& outcome) {
  const std::string_view text(query.text.data(), query.text.size());
  const size_t end = query.end;
  const size_t last_start = query.last_start;
  size_t at = query.from;
  const Side behind =
      nfa_.looks() == 0 ? Side::kOther : alphabet_.as_before(alphabet_.Before(text, at).symbol);
  if (heed_doomed && !doomed_.empty() && at > doomed_at_) CarryDoomed(text, at);
  State state = cache_.Start(behind, query.anchored);
  if (heed_doomed) state = WithDoomed(state, at);
  const State* table = cache_.table();
  const State idle_limit = cache_.idle_limit();
  const Symbol* symbols = alphabet_.byte_symbols().data();
  size_t origin = at;
  size_t counted = at;

  // A state's id may not outlast the next transition, so what it says is read before that.
  bool found = false;
  State match = 0;
  size_t match_end = 0;
  const auto read_match = [&] {
    if (match == 0) return;
    found = outcome.Found((match & kFromOrigin) != 0 ? origin : Span::kUnset, match_end,
                          cache_.header(match).count);
    if (heed_doomed) {
      RememberDoomed(match, match_end, match_end + alphabet_.At(text, match_end).size);
    }
    match = 0;
  };

  for (;;) {
    origin = state < idle_limit ? at : origin;
    if (origin > last_start) break;
    // The symbol beyond the end is read too, for what assertions make of it.
    Alphabet::Read read = {at < end ? symbols[ByteAt(text, at)] : Alphabet::kDecode, 1};
    if (read.symbol == Alphabet::kDecode) [[unlikely]] {
      read = alphabet_.At(text, at);
    }
    State next = DfaCache::Next(table, state, read.symbol);
    if (next == DfaCache::kUnknown) [[unlikely]] {
      read_match();
      cache_.Count(at - std::exchange(counted, at));
      next = Transition(state, read.symbol);
      table = cache_.table();
    }
    const bool matched = (next & DfaCache::kMatched) != 0;
    origin = MovesOrigin(next) ? at : origin;
    match = matched ? next : match;
    match_end = matched ? at : match_end;
    if (next >= DfaCache::kDead || at == end) break;
    at += read.size;
    state = next & DfaCache::kOffset;
  }
  read_match();
  cache_.Count(at - counted);
  outcome.examined = at;
  return found || outcome.NoneBefore(origin > last_start ? origin : end + 1);
}

size_t SpanDfa::FindPlain(Query& query, std::span<Match> matches) {
  const std::string_view text(query.text.data(), query.end);
  const size_t last_start = query.last_start;
  const State no_looks = cache_.Start(Side::kOther, false);
  const State* table = cache_.table();
  const State idle_limit = cache_.idle_limit();
  const Symbol* symbols = alphabet_.byte_symbols().data();
  size_t origin = query.from;
  size_t count = 0;
  while (count < matches.size()) {
    State state =
        nfa_.looks() == 0
            ? no_looks
            : cache_.Start(alphabet_.as_before(alphabet_.Before(query.text, origin).symbol), false);
    State next = 0;
    State match = 0;
    size_t match_end = 0;
    size_t at = origin;
    for (; at < text.size() && next < DfaCache::kDead && origin <= last_start; ++at) {
      origin = state < idle_limit ? at : origin;
      const Symbol symbol = symbols[ByteAt(text, at)];
      next =
          symbol == Alphabet::kDecode ? DfaCache::kUnknown : DfaCache::Next(table, state, symbol);
      const bool matched = (next & DfaCache::kMatched) != 0;
      origin = MovesOrigin(next) ? at : origin;
      match = matched ? next : match;
      match_end = matched ? at : match_end;
      state = next & DfaCache::kOffset;
    }
    if ((next & DfaCache::kDead) == 0 || (match & kFromOrigin) == 0 ||
        at - match_end > kMaxPlainOverrun) {
      break;
    }
    matches[count++] = {origin, match_end, cache_.header(match).count};
    origin = match_end;
  }
  cache_.Count(origin - query.from);
  query.from = origin;
  return count;
}

}  // namespace criba::detail
