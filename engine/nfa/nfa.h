// Thompson's NFA over units, with its choices in order of preference.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "engine/nfa/char_class.h"
#include "engine/nfa/tree.h"
#include "engine/nfa/units.h"

namespace criba::detail {

enum class Direction : uint8_t { kForward, kBackward };

// States are made from the end of the pattern to its start, so what follows a state in the pattern
// mostly has the next lower number.
class Nfa {
 public:
  using StateId = uint32_t;

  enum class Kind : uint8_t {
    kUnit,   // Consumes the unit `argument`.
    kClass,  // Consumes any unit of classes()[argument].
    kLook,   // Goes on if the assertion with the bit `argument` holds.
    kSave,   // Notes the position in slot `argument`: twice a group's number, plus one at its end.
    kSplit,  // Goes to `next` or, with less priority, to `argument`.
    kMatch,  // Of the branch with the label `argument`.
  };

  struct State {
    Kind kind = Kind::kMatch;
    uint32_t argument = 0;
    StateId next = 0;
  };

  // Backwards, it reads the reverse of each match, and has no groups.
  Nfa(const Tree& tree, Direction direction);
  Nfa(const Nfa&) = delete;
  Nfa& operator=(const Nfa&) = delete;

  [[nodiscard]] const State& operator[](StateId id) const { return states_[id]; }
  [[nodiscard]] size_t size() const { return states_.size(); }
  [[nodiscard]] StateId start() const { return start_; }
  [[nodiscard]] const std::vector<const CharClass*>& classes() const { return classes_; }
  [[nodiscard]] LookSet looks() const { return looks_; }
  [[nodiscard]] Units units() const { return units_; }
  [[nodiscard]] Direction direction() const { return direction_; }

  [[nodiscard]] bool Consumes(const State& state, Char unit) const {
    if (state.kind == Kind::kUnit) return state.argument == unit;
    return state.kind == Kind::kClass && classes_[state.argument]->Contains(unit);
  }

 private:
  class Builder;

  struct OwnClass {
    explicit OwnClass(CharSet members) : set(std::move(members)), char_class(set) {}

    CharSet set;
    CharClass char_class;
  };

  std::vector<State> states_;
  std::vector<const CharClass*> classes_;
  std::deque<OwnClass> own_classes_;
  StateId start_ = 0;
  LookSet looks_ = 0;
  Units units_;
  Direction direction_;
};

// A set of states that is emptied in constant time.
class StateMarks {
 public:
  // Empties it, and makes room for states below `size`.
  void Reset(size_t size) {
    if (marks_.size() < size) marks_.resize(size);
    if (++epoch_ == 0) {
      marks_.assign(marks_.size(), 0);
      epoch_ = 1;
    }
  }

  // Returns whether `id` is new.
  bool Insert(uint32_t id) {
    if (marks_[id] == epoch_) return false;
    marks_[id] = epoch_;
    return true;
  }
  [[nodiscard]] bool Contains(uint32_t id) const { return marks_[id] == epoch_; }

 private:
  std::vector<uint32_t> marks_;
  uint32_t epoch_ = 0;
};

}  // namespace criba::detail
