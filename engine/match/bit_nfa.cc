#include "engine/match/bit_nfa.h"

#include <algorithm>
#include <bit>

namespace criba::detail {
namespace {

using Kind = Nfa::Kind;

// Past this many states, a position's successors are not listed: (a?){1000} would need a million.
constexpr size_t kMaxListedClosure = 48;
// The cached rows of one BitState take at most 4 MiB, or else two rows.
constexpr size_t kMaxRowWords = size_t{1} << 19;

// For each state, whether a match may be reached from it with no further unit. An edge to a later
// state, which only loops and graphs have, is taken to lead to one unless that state consumes.
std::vector<bool> CanEnd(const Nfa& nfa) {
  std::vector<bool> can_end(nfa.size());
  for (Nfa::StateId id = 0; id < nfa.size(); ++id) {
    can_end[id] = nfa[id].kind != Kind::kUnit && nfa[id].kind != Kind::kClass;
  }
  for (Nfa::StateId id = 0; id < nfa.size(); ++id) {
    const Nfa::State& state = nfa[id];
    if (!can_end[id] || state.kind == Kind::kMatch) continue;
    can_end[id] = can_end[state.next] || (state.kind == Kind::kSplit && can_end[state.argument]);
  }
  return can_end;
}

}  // namespace

template <class Visit>
bool BitNfa::Close(Nfa::StateId state, size_t limit, StateMarks& seen,
                   std::vector<Nfa::StateId>& stack, const Visit& visit) const {
  stack.assign(1, state);
  while (!stack.empty()) {
    const Nfa::StateId id = stack.back();
    stack.pop_back();
    if (!seen.Insert(id)) continue;
    if (limit-- == 0) return false;
    if (nfa_[id].kind == Kind::kSplit) stack.push_back(nfa_[id].argument);
    if (nfa_[id].kind == Kind::kSplit || nfa_[id].kind == Kind::kSave) {
      stack.push_back(nfa_[id].next);
    } else {
      visit(position_of_[id]);
    }
  }
  return true;
}

BitNfa::BitNfa(const Nfa& nfa, const Alphabet& alphabet)
    : nfa_(nfa), alphabet_(alphabet), position_of_(nfa.size()) {
  for (auto id = static_cast<Nfa::StateId>(nfa.size()); id-- > 0;) {
    if (nfa[id].kind == Kind::kSplit || nfa[id].kind == Kind::kSave) continue;
    position_of_[id] = static_cast<uint32_t>(state_of_.size());
    state_of_.push_back(id);
  }
  words_ = (state_of_.size() + 63) / 64;
  start_ = asserts_ = last_asserts_ = matches_ = advances_ = loops_ = jumpers_ = Positions(words_);
  jump_of_.resize(state_of_.size());

  StateMarks seen;
  std::vector<Nfa::StateId> stack;
  seen.Reset(nfa.size());
  Close(nfa.start(), kNoLimit, seen, stack, [&](uint32_t position) { start_.Add(position); });

  const std::vector<bool> can_end = CanEnd(nfa);
  std::vector<uint32_t> targets;
  for (uint32_t position = 0; position < state_of_.size(); ++position) {
    const Nfa::State& state = nfa[state_of_[position]];
    if (state.kind == Kind::kLook) asserts_.Add(position);
    if (state.kind == Kind::kLook && can_end[state.next]) last_asserts_.Add(position);
    if (state.kind == Kind::kMatch) {
      matches_.Add(position);
      continue;
    }
    targets.clear();
    seen.Reset(nfa.size());
    const size_t limit = words_ == 1 ? kNoLimit : kMaxListedClosure;
    const bool listed = Close(state.next, limit, seen, stack, [&](uint32_t target) {
      if (target == position + 1) return advances_.Add(position);
      if (target == position) return loops_.Add(position);
      targets.push_back(target);
    });
    if (!listed) targets.clear();
    if (!listed || !targets.empty()) AddJump(position, targets);
  }
  if (words_ == 1) MakeJumpTables();
}

void BitNfa::AddJump(uint32_t position, std::span<const uint32_t> targets) {
  const bool same = !jumps_.empty() && !targets.empty() && jumps_.back().count == targets.size() &&
                    std::equal(targets.begin(), targets.end(), &targets_[jumps_.back().first]);
  if (!same) {
    jumps_.push_back(
        {0, static_cast<uint32_t>(targets_.size()), static_cast<uint32_t>(targets.size())});
    targets_.insert(targets_.end(), targets.begin(), targets.end());
  }
  jumps_.back().last = position;
  jump_of_[position] = static_cast<uint32_t>(jumps_.size() - 1);
  jumpers_.Add(position);
}

void BitNfa::MakeJumpTables() {
  for (unsigned shift = 0; shift < 64; shift += 8) {
    if ((jumpers_[0] >> shift & 0xFF) == 0) continue;
    JumpTable& table = jump_tables_.emplace_back();
    table.shift = shift;
    for (unsigned bit = 0; bit < 8; ++bit) {
      uint64_t targets = 0;
      if ((jumpers_[0] >> (shift + bit) & 1) != 0) {
        const Jump jump = jumps_[jump_of_[shift + bit]];
        for (uint32_t i = 0; i < jump.count; ++i) {
          targets |= uint64_t{1} << targets_[jump.first + i];
        }
      }
      for (unsigned lower = 0; lower < 1U << bit; ++lower) {
        table.targets[1U << bit | lower] = table.targets[lower] | targets;
      }
    }
  }
}

BitState::BitState(const BitNfa& machine)
    : machine_(machine),
      words_(machine.words_),
      set_(words_),
      taken_(words_),
      next_(words_),
      rows_(machine.alphabet().size() + size_t{kSideCount} * kSideCount) {}

void BitState::Reset(Side last) { Load(last, {}); }

void BitState::Save(std::vector<uint64_t>& key) const {
  for (size_t word = 0; word < words_; ++word) {
    if (set_[word] != 0) key.insert(key.end(), {word, set_[word]});
  }
}

void BitState::Load(Side last, std::span<const uint64_t> pairs) {
  last_ = last;
  empty_ = pairs.empty();
  std::fill_n(set_.data(), words_, 0);
  for (size_t i = 0; i < pairs.size(); i += 2) set_[pairs[i]] = pairs[i + 1];
}

Side BitState::SideAhead(Symbol symbol) const {
  const Alphabet& alphabet = machine_.alphabet();
  return machine_.nfa().direction() == Direction::kForward ? alphabet.as_after(symbol)
                                                           : alphabet.as_before(symbol);
}

Side BitState::SideBehind(Symbol symbol) const {
  const Alphabet& alphabet = machine_.alphabet();
  return machine_.nfa().direction() == Direction::kForward ? alphabet.as_before(symbol)
                                                           : alphabet.as_after(symbol);
}

const Positions& BitState::Holding(Symbol symbol) {
  const size_t row = machine_.alphabet().size() + static_cast<size_t>(last_) * kSideCount +
                     static_cast<size_t>(SideAhead(symbol));
  return rows_[row].allocated() ? rows_[row] : MakeRow(row, symbol);
}

const Positions& BitState::MakeRow(size_t row, Symbol symbol) {
  if (row_words_ > std::max(kMaxRowWords, words_)) {
    rows_ = std::vector<Positions>(rows_.size());
    row_words_ = 0;
  }
  const Nfa& nfa = machine_.nfa();
  const Char unit = machine_.alphabet().unit(symbol);
  const LookSet looks = nfa.direction() == Direction::kForward ? LooksOf(last_, SideAhead(symbol))
                                                               : LooksOf(SideAhead(symbol), last_);
  Positions bits(words_);
  for (size_t position = 0; position < machine_.state_of_.size(); ++position) {
    const Nfa::State& state = nfa[machine_.state_of_[position]];
    if (row == symbol ? nfa.Consumes(state, unit)
                      : state.kind == Kind::kLook && (state.argument & looks) != 0) {
      bits.Add(position);
    }
  }
  row_words_ += Positions::Padded(words_);
  return rows_[row] = std::move(bits);
}

void BitState::CollectLabels(size_t word, uint64_t bits) {
  for (; bits != 0; bits &= bits - 1) {
    const size_t position = 64 * word + std::countr_zero(bits);
    const uint32_t label = machine_.nfa()[machine_.state_of_[position]].argument;
    if (labels_.empty() || labels_.back() != label) labels_.push_back(label);
  }
}

bool BitState::PeekLabels(bool start) {
  labels_.clear();
  for (size_t word = 0; word < words_; ++word) {
    const uint64_t bits = set_[word] | (start ? machine_.start_[word] : 0);
    if ((bits & machine_.last_asserts_[word]) != 0) return false;
    CollectLabels(word, bits & machine_.matches_[word]);
  }
  return true;
}

uint64_t BitState::FollowWord(uint64_t taken) const {
  uint64_t next = (taken & machine_.advances_[0]) << 1 | (taken & machine_.loops_[0]);
  for (const BitNfa::JumpTable& table : machine_.jump_tables_) {
    next |= table.targets[taken >> table.shift & 0xFF];
  }
  return next;
}

size_t BitState::PlainSteps(std::string_view text) {
  if (words_ != 1) return 0;
  const auto& symbols = machine_.alphabet().byte_symbols();
  const uint64_t start = machine_.start_[0];
  const uint64_t special = machine_.asserts_[0] | machine_.matches_[0];
  uint64_t set = set_[0];
  size_t at = 0;
  for (; at < text.size() && ((set | start) & special) == 0; ++at) {
    const Symbol symbol = symbols[ByteAt(text, at)];
    if (symbol == Alphabet::kDecode) break;
    set = FollowWord((set | start) & Consumers(symbol)[0]);
  }
  if (at == 0) return 0;
  set_[0] = set;
  empty_ = set == 0;
  last_ = SideBehind(symbols[ByteAt(text, at - 1)]);
  return at;
}

void BitState::StepWord(Symbol symbol, bool start) {
  uint64_t set = set_[0] | (start ? machine_.start_[0] : 0);
  if ((set & machine_.asserts_[0]) != 0) {
    const uint64_t holding = Holding(symbol)[0];
    for (uint64_t fresh = set; (fresh & holding) != 0; set |= fresh) {
      fresh = FollowWord(fresh & holding) & ~set;
    }
  }
  labels_.clear();
  CollectLabels(0, set & machine_.matches_[0]);
  set_[0] = FollowWord(set & Consumers(symbol)[0]);
  empty_ = set_[0] == 0;
  last_ = SideBehind(symbol);
}

// Sets next_ to the successors of the positions in both set_ and `accepts`.
void BitState::FollowWide(const Positions& accepts) {
  const BitNfa& m = machine_;
  kernels::Active().step_positions({m.advances_.data(), m.loops_.data(), words_}, set_.data(),
                                   accepts.data(), taken_.data(), next_.data());
  seen_.Reset(m.nfa().size());
  for (size_t from = 0; from < 64 * words_;) {
    const uint64_t bits = (taken_[from / 64] & m.jumpers_[from / 64]) >> (from % 64);
    if (bits == 0) {
      from = (from | 63) + 1;
      continue;
    }
    const size_t position = from + std::countr_zero(bits);
    const BitNfa::Jump jump = m.jumps_[m.jump_of_[position]];
    for (uint32_t i = 0; i < jump.count; ++i) next_.Add(m.targets_[jump.first + i]);
    if (jump.count == 0) {
      m.Close(m.nfa()[m.state_of_[position]].next, kNoLimit, seen_, stack_,
              [&](uint32_t target) { next_.Add(target); });
    }
    from = jump.last + 1;
  }
}

void BitState::StepWide(Symbol symbol, bool start) {
  const BitNfa& m = machine_;
  uint64_t unresolved = 0;
  for (size_t word = 0; word < words_; ++word) {
    set_[word] |= start ? m.start_[word] : 0;
    unresolved |= set_[word] & m.asserts_[word];
  }
  while (unresolved != 0) {
    FollowWide(Holding(symbol));
    unresolved = 0;
    for (size_t word = 0; word < words_; ++word) {
      unresolved |= next_[word] & ~set_[word] & m.asserts_[word];
      set_[word] |= next_[word];
    }
  }
  FollowWide(Consumers(symbol));
  labels_.clear();
  uint64_t any = 0;
  for (size_t word = 0; word < words_; ++word) {
    CollectLabels(word, set_[word] & m.matches_[word]);
    any |= next_[word];
  }
  std::swap(set_, next_);
  empty_ = any == 0;
  last_ = SideBehind(symbol);
}

}  // namespace criba::detail
