#include "engine/match/backtracker.h"

#include <algorithm>
#include <cstring>

#include "kernels/kernels.h"

namespace criba::detail {
namespace {

using Code = BacktrackProgram::Code;
using Instruction = BacktrackProgram::Instruction;

// Bounds each of the two stacks to a few MiB.
constexpr size_t kMaxDepth = size_t{1} << 17;
// A SIMD skip over this many bytes takes as long as a step.
constexpr size_t kBytesPerStep = 32;
// An attempt that has read less than this is quicker to repeat than to draw conclusions from.
constexpr size_t kFarEnoughToSkip = 64;
// A seek among wide members cannot tell broken characters, and is taken back as far as the first of
// those. So it goes only this far at a time, or text that is not UTF-8 would take quadratic time.
constexpr size_t kMaxWideSeek = 120;

[[gnu::noinline]] LookSet LooksAt(Units units, std::string_view text, size_t at) {
  return units.LooksAt(text, at);
}

[[gnu::noinline]] uint32_t SizeIfMember(const CharClass& members, std::string_view text,
                                        size_t at) {
  const Decoded wide = DecodeAt(text, at);
  return members.Contains(wide.value) ? wide.size : 0;
}

// Up to `most` members beyond ASCII, and perhaps others among them.
[[gnu::noinline]] kernels::CharacterRun WideRunFrom(const CharClass& members, std::string_view text,
                                                    size_t at, size_t most) {
  size_t count = 0;
  if (most >= text.size() - at && members.sure_bytes.has[ByteAt(text, at)]) {
    const kernels::CharacterRun run =
        kernels::Active().skip_characters(members.sure_bytes, text, at);
    at = run.end;
    count = run.count;
  }
  for (; count < most && at < text.size() && ByteAt(text, at) >= 0x80; ++count) {
    const Decoded wide = DecodeAt(text, at);
    if (!members.Contains(wide.value)) break;
    at += wide.size;
  }
  return {at, count};
}

// Returns false if it is already at its limit.
template <class T>
[[gnu::noinline]] bool Grow(std::vector<T>& stack) {
  if (stack.size() >= kMaxDepth) return false;
  stack.resize(std::max<size_t>(32, 2 * stack.size()));
  return true;
}

}  // namespace

// The search for a match from one start, inlined whole so that its state stays in registers. The
// methods that run an instruction return whether to go on with address_, or else to backtrack.
template <bool kGroups>
class Backtracker::Attempt {
 public:
  Attempt(Backtracker& owner, const BacktrackProgram& program, const Query& query,
          GroupSpans groups, int64_t steps)
      : owner_(owner),
        program_(program),
        simd_(kernels::Active()),
        query_(query),
        groups_(groups),
        window_(query.text.data(), query.end),
        steps_(steps),
        furthest_(query.from) {}

  [[gnu::always_inline]] Verdict Run(size_t start, Credit& credit) {
    at_ = start;
    address_ = program_.start;
    depth_ = saves_ = 0;
    if (kGroups) Unset(groups_);
    steps_ -= static_cast<int64_t>(groups_.size() / 8);
    for (;;) {
      const Instruction& instruction = *address_;
      --steps_;
      if (Execute(instruction)) continue;
      furthest_ = std::max(furthest_, at_);
      if (instruction.code == Code::kMatch && !overflowed_ &&
          (!query_.to_end || at_ == query_.end)) {
        return Verdict::kFound;
      }
      if (steps_ < 0 && !Refill(credit)) return Verdict::kGaveUp;
      if (Backtrack()) continue;
      steps_ -= credit.per_failure;
      return Verdict::kNone;
    }
  }

  // The end of the run of `members` from `from` on, as far as `limit`.
  [[gnu::always_inline]] size_t Skip(const ByteClass& members, size_t from, size_t limit) {
    // Many runs are shorter than a call to the kernel takes.
#pragma GCC unroll 3
    for (int i = 0; i < 3; ++i, ++from) {
      if (from == limit || !members.has[ByteAt(window_, from)]) return from;
    }
    const size_t end = simd_.skip(members, {window_.data(), limit}, from);
    steps_ -= static_cast<int64_t>((end - from) / kBytesPerStep);
    return end;
  }

  // The first place from `from` on, as far as `limit`, where a match could start.
  [[gnu::always_inline]] size_t NextStart(size_t from, size_t limit) {
    if (!program_.signpost || limit - from < 4) return Skip(program_.non_starters, from, limit);
    static const ByteClass anything(ByteSet::All());
    const size_t size = std::min(limit + program_.signpost->offsets[1], window_.size());
    const size_t start = simd_.seek(*program_.signpost, anything, {window_.data(), size}, from);
    steps_ -= static_cast<int64_t>((start - from) / kBytesPerStep);
    return start;
  }

  // The next start that a failure at `start` leaves open.
  [[gnu::always_inline]] size_t AfterFailure(size_t start) {
    const std::string_view text = program_.leading_text;
    if (program_.leading_run == nullptr) return start + 1;
    if (!text.empty() &&
        (furthest_ < start + kFarEnoughToSkip || !window_.substr(start).starts_with(text))) {
      return start + 1;
    }
    const size_t end = Skip(program_.leading_run->narrow, start + text.size(), window_.size());
    return end - text.size() + 1;
  }

  [[gnu::always_inline]] void WriteGroups(size_t start) const {
    ApplySaves();
    groups_[0] = {start, at_};
  }

  // Earns for the text read so far. Returns whether that leaves any credit.
  [[gnu::always_inline]] bool Refill(Credit& credit) {
    credit.spent += credit.steps - steps_;
    credit.steps = steps_;
    credit.Earn(furthest_);
    steps_ = credit.steps;
    return steps_ >= 0 && !overflowed_;
  }

  [[nodiscard]] size_t end() const { return at_; }
  [[nodiscard]] size_t furthest() const { return furthest_; }
  [[nodiscard]] uint32_t label() const { return address_->argument; }

 private:
  [[gnu::always_inline]] void ApplySaves() const {
    for (const Save& save : std::span(owner_.saves_.data(), saves_)) {
      for (const uint32_t slot : save.slots) SetSlot(groups_, slot, save.position);
    }
  }

  // No earlier choice will be come back to, so a long loop at the end of a pattern needs no stack.
  [[gnu::always_inline]] void Commit() {
    if (kGroups) ApplySaves();
    depth_ = saves_ = 0;
  }

  // With no choice to come back to, a save is final. Otherwise it waits in a list that can be cut.
  [[gnu::always_inline]] bool SaveFor(const Instruction& instruction) {
    if (!kGroups || instruction.saves == 0) return true;
    if ((depth_ | saves_) == 0) {
      for (const uint32_t slot : instruction.slots) SetSlot(groups_, slot, at_);
      return true;
    }
    if (saves_ == owner_.saves_.size() && !Grow(owner_.saves_)) return Overflow();
    owner_.saves_[saves_++] = {instruction.slots, at_};
    return true;
  }

  [[gnu::always_inline]] bool TakeByte(const Instruction& instruction) {
    if (at_ == window_.size() || ByteAt(window_, at_) != instruction.argument) return false;
    ++at_;
    return true;
  }

  // The kernel's saves are final, so it is of no use while there is a choice to come back to.
  [[gnu::always_inline]] bool TakeFields(const BacktrackProgram::Fields& series) {
    kernels::FieldsPassed passed;
    if (!kGroups || (depth_ | saves_) == 0) {
      size_t at = at_;
      size_t unwanted = 0;
      passed = simd_.split(series.fields, window_, at,
                           kGroups ? static_cast<void*>(groups_.data()) : &unwanted);
      steps_ -= static_cast<int64_t>(passed.count / 2 + (at - at_) / kBytesPerStep);
      at_ = at;
    }
    address_ = series.addresses[passed.count];
    return !passed.refuted;
  }

  [[gnu::always_inline]] bool Holds(LookSet look) const {
    if (look == Bit(Look::kTextStart)) return at_ == 0;
    if (look == Bit(Look::kTextEnd)) return at_ == query_.text.size();
    return (LooksAt(program_.units, query_.text, at_) & look) != 0;
  }

  [[gnu::always_inline]] bool Execute(const Instruction& instruction) {
    if (!SaveFor(instruction)) return false;
    switch (instruction.code) {
      case Code::kByte:
        if (!TakeByte(instruction)) return false;
        break;
      case Code::kText:
        if (!TakeText(instruction.text)) return false;
        break;
      case Code::kClass:
        if (!TakeOne(*instruction.members)) return false;
        break;
      case Code::kPossessiveRun:
        if (TakeMany(*instruction.members, instruction.max) < instruction.min) return false;
        break;
      case Code::kFields:
        return TakeFields(*instruction.fields);
      case Code::kGreedyRun:
        if (!GreedyRun(instruction)) return false;
        break;
      case Code::kLazyRun:
        if (TakeMany(*instruction.members, instruction.min) < instruction.min) return false;
        if (!LazyRun(instruction, instruction.max - instruction.min)) return false;
        break;
      case Code::kLook:
        if (!Holds(instruction.argument)) return false;
        break;
      case Code::kNothing:
        break;
      case Code::kSplit:
        if (!Viable(instruction.next)) {
          address_ = instruction.other;
          return true;
        }
        if (instruction.sure_exit && !query_.to_end) Commit();
        if (Viable(instruction.other) && !Push(0)) return false;
        break;
      case Code::kSwitch:
        address_ = (*instruction.choices)[at_ == window_.size() ? 256 : ByteAt(window_, at_)];
        return true;
      case Code::kMatch:
      case Code::kFail:
        return false;
      default:
        __builtin_unreachable();
    }
    address_ = instruction.next;
    return true;
  }

  [[gnu::always_inline]] bool Backtrack() {
    while (depth_ > 0) {
      const Frame frame = owner_.frames_[--depth_];
      const Instruction& instruction = *frame.address;
      at_ = frame.position;
      saves_ = frame.saves;
      address_ = frame.address;
      if (instruction.code == Code::kSplit) {
        address_ = instruction.other;
        return true;
      }
      if (instruction.code == Code::kGreedyRun
              ? GiveBack(instruction, frame.bound)
              : TakeOne(*instruction.members) && LazyRun(instruction, frame.bound - 1)) {
        address_ = instruction.next;
        return true;
      }
    }
    return false;
  }

  [[gnu::always_inline]] bool Viable(BacktrackProgram::Address address) const {
    return at_ == window_.size() || address->first.Contains(ByteAt(window_, at_));
  }

  [[gnu::always_inline]] bool Overflow() {
    overflowed_ = true;
    steps_ = std::min<int64_t>(steps_, -1);
    return false;
  }

  [[gnu::always_inline]] bool Push(size_t bound) {
    if (depth_ == owner_.frames_.size() && !Grow(owner_.frames_)) return Overflow();
    owner_.frames_[depth_++] = {address_, saves_, at_, bound};
    return true;
  }

  [[gnu::always_inline]] bool TakeText(std::string_view text) {
    const size_t size = text.size();
    if (window_.size() - at_ < size) return false;
    const char* here = window_.data() + at_;
    if (here[0] != text[0] || here[1] != text[1] || here[size - 1] != text[size - 1]) return false;
    steps_ -= static_cast<int64_t>(size / kBytesPerStep);
    if (size > 3 && std::memcmp(here, text.data(), size) != 0) return false;
    at_ += size;
    return true;
  }

  [[gnu::always_inline]] bool AtWide() const {
    return at_ < window_.size() && ByteAt(window_, at_) >= 0x80;
  }

  [[gnu::always_inline]] bool TakeWide(const CharClass& members) {
    if (!members.has_wide || !AtWide()) return false;
    // Two bytes, as in Cyrillic and Greek, are worth decoding in place.
    const uint8_t lead = ByteAt(window_, at_);
    if (lead >= 0xC2 && lead < 0xE0 && at_ + 1 < window_.size() &&
        IsContinuation(ByteAt(window_, at_ + 1))) {
      if (!members.Contains((lead & 0x1FU) << 6 | (ByteAt(window_, at_ + 1) & 0x3FU))) return false;
      at_ += 2;
      return true;
    }
    const uint32_t size = SizeIfMember(members, window_, at_);
    at_ += size;
    return size > 0;
  }

  [[gnu::always_inline]] bool TakeOne(const CharClass& members) {
    if (at_ == window_.size()) return false;
    if (!members.narrow.has[ByteAt(window_, at_)]) return TakeWide(members);
    ++at_;
    return true;
  }

  // Takes up to `most` members, and returns how many.
  [[gnu::always_inline]] size_t TakeMany(const CharClass& members, size_t most) {
    for (size_t taken = 0;;) {
      const size_t from = at_;
      at_ = Skip(members.narrow, at_, at_ + std::min(most - taken, window_.size() - at_));
      taken += at_ - from;
      if (!members.has_wide || !AtWide()) return taken;
      const kernels::CharacterRun run = WideRunFrom(members, window_, at_, most - taken);
      at_ = run.end;
      taken += run.count;
      steps_ -= static_cast<int64_t>(run.count / 4 + 1);
      if (taken == most || AtWide()) return taken;
    }
  }

  [[gnu::always_inline]] bool GreedyRun(const Instruction& run) {
    const size_t from = at_;
    const size_t taken = TakeMany(*run.members, run.max);
    if (taken < run.min) return false;
    size_t least = from + run.min;
    if (taken != at_ - from) {
      least = from;
      for (size_t i = 0; i < run.min; ++i) least += SizeIfMember(*run.members, window_, least);
    }
    furthest_ = std::max(furthest_, at_);
    if (!Viable(run.next) || window_.size() - at_ < run.signpost->offsets[1]) {
      return GiveBack(run, least);
    }
    return at_ == least || Push(least);
  }

  // Moves the end of a run back to the next place where what follows can start.
  [[gnu::always_inline]] bool GiveBack(const Instruction& run, size_t least) {
    do {
      const size_t from = at_;
      at_ = simd_.seek_back(*run.signpost, window_, least, at_);
      steps_ -= static_cast<int64_t>((from - at_) / kBytesPerStep + 1);
      if (at_ == least) return false;
      --at_;
    } while (run.members->has_wide && !IsCharBoundary(window_, at_));
    return at_ == least || Push(least);
  }

  // Takes members that are quick to tell, as far as the signpost. Returns how many bytes, which is
  // no more than `most`.
  [[gnu::always_inline]] size_t SeekSignpost(const Instruction& run, size_t most) {
    const size_t from = at_;
    const size_t left = window_.size() - at_;
    const ByteClass& sure = run.members->sure_bytes;
    const bool wide = AtWide() && most >= left && sure.has[ByteAt(window_, at_)];
    const size_t room =
        std::min(SaturatingAdd(wide ? kMaxWideSeek : most, run.signpost->offsets[1]), left);
    at_ = simd_.seek(*run.signpost, wide ? sure : run.members->narrow, {window_.data(), at_ + room},
                     at_);
    steps_ -= static_cast<int64_t>((at_ - from) / kBytesPerStep);
    if (wide) at_ = simd_.skip_characters(sure, {window_.data(), at_}, from).end;
    return at_ - from;
  }

  // Takes up to `most` members, as few as gets to a place where what follows can start.
  [[gnu::always_inline]] bool LazyRun(const Instruction& run, size_t most) {
    for (;; --most) {
      most -= SeekSignpost(run, most);
      furthest_ = std::max(furthest_, at_);
      if (Viable(run.next)) return most == 0 || Push(most);
      if (most == 0 || !TakeOne(*run.members)) return false;
      --steps_;
    }
  }

  Backtracker& owner_;
  const BacktrackProgram& program_;
  const kernels::Kernels& simd_;
  const Query& query_;
  GroupSpans groups_;
  std::string_view window_;  // The text up to the end of the query.
  int64_t steps_;
  size_t furthest_;
  size_t at_ = 0;
  BacktrackProgram::Address address_ = nullptr;
  size_t depth_ = 0;
  size_t saves_ = 0;
  bool overflowed_ = false;
};

template <bool kGroups>
Verdict Backtracker::Search(const BacktrackProgram& program, const Query& query, GroupSpans groups,
                            Credit& credit, Outcome& outcome) {
  Attempt<kGroups> attempt(*this, program, query, groups, credit.steps);
  const size_t last_start = query.anchored ? query.from : std::min(query.last_start, query.end);
  const size_t limit = std::min(last_start + 1, query.end);
  Verdict verdict = Verdict::kNone;
  size_t start = query.from;
  while (start <= last_start) {
    start = attempt.NextStart(start, limit);
    if (start > last_start) break;
    if (program.units.encoding == Encoding::kBytes || IsCharBoundary(query.text, start)) {
      verdict = attempt.Run(start, credit);
      if (verdict != Verdict::kNone) break;
    }
    start = query.anchored ? start + 1 : attempt.AfterFailure(start);
  }
  attempt.Refill(credit);
  outcome.start = start;
  outcome.examined = attempt.furthest();
  if (verdict == Verdict::kFound) {
    outcome.end = attempt.end();
    outcome.label = attempt.label();
    if (!groups.empty()) attempt.WriteGroups(start);
  }
  return verdict;
}

template Verdict Backtracker::Search<false>(const BacktrackProgram&, const Query&, GroupSpans,
                                            Credit&, Outcome&);
template Verdict Backtracker::Search<true>(const BacktrackProgram&, const Query&, GroupSpans,
                                           Credit&, Outcome&);

}  // namespace criba::detail
