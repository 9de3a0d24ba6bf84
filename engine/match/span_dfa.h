// Where the leftmost match ends: a lazy DFA whose states are the Pike VM's ordered lists of
// threads.
//
// It mostly knows where the match starts, too: it tracks the threads that began at the origin, the
// last place before which all threads are known to have died, and a match is usually theirs.
//
// To find where a match ends it must read on until all better threads have died, so finding all
// matches can take quadratic time, as with `.*[^A-Z]|[A-Z]` on capitals. But the threads alive just
// after a match are then known to be doomed. With `heed_doomed`, the next search carries them along
// and drops any new thread that joins one, so that each place is read again only for a state that
// has not yet failed there: at most once for each state of the NFA.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/match/dfa_cache.h"
#include "engine/match/query.h"
#include "engine/nfa/alphabet.h"
#include "engine/nfa/nfa.h"

namespace criba::detail {

class SpanDfa {
 public:
  SpanDfa(const Nfa& nfa, const Alphabet& alphabet, bool longest, DfaBudget& budget);

  // The `start` of a match is Span::kUnset where it is not known. Ignores `to_end`.
  // Between two calls to Forget, all calls with `heed_doomed` must have one text and one end.
  bool Find(const Query& query, bool heed_doomed, Outcome& outcome);
  // Finds successive matches that cannot be empty, with the transitions that it has, and stops at
  // the first that needs more: one whose start is not known, or that it reads far beyond. Moves the
  // query's `from` to where the search is to go on, and returns how many.
  size_t FindPlain(Query& query, std::span<Match> matches);
  void Forget() { doomed_.clear(); }

  // Whether its states have lately cost more to build than they saved.
  bool Thrashed() { return cache_.Thrashed(); }

 private:
  using State = DfaCache::State;

  // A state, unpacked. Threads are NFA states whose ε-closure has not been taken yet.
  struct Threads {
    DfaHeader header;
    uint32_t label = 0;         // With kMatched.
    uint32_t from_origin = 0;   // How many of `live` began at the origin.
    bool doomed_ahead = false;  // Whether `doomed` is for the position after the next symbol.
    std::vector<Nfa::StateId> doomed;
    std::vector<Nfa::StateId> live;  // With `longest`, kLaterStart separates those of one start.
  };

  void CarryDoomed(std::string_view text, size_t to);
  State WithDoomed(State start, size_t from);
  State Transition(State from, Symbol symbol);
  bool Extend(Nfa::StateId thread, std::vector<Nfa::StateId>& out);
  bool ExtendGroup(std::span<const Nfa::StateId> threads);
  void RememberDoomed(State after_match, size_t end, size_t after_end);
  static void Unpack(StateKey key, Threads& threads);
  StateKey Pack(const Threads& threads);

  const Nfa& nfa_;
  const Alphabet& alphabet_;
  bool longest_;
  DfaCache cache_;

  // The step being computed.
  Threads old_;
  Threads new_;
  Char unit_ = 0;
  LookSet looks_ = 0;
  StateMarks closed_;
  StateMarks stepped_;
  std::vector<Nfa::StateId> stack_;
  std::vector<uint64_t> key_;

  // The threads that were alive at doomed_at_, one unit after a match that ended at match_end_.
  std::vector<Nfa::StateId> doomed_;
  size_t match_end_ = 0;
  size_t doomed_at_ = 0;
};

}  // namespace criba::detail
