// An automaton as a reader first has it: states by name, and labels that may overlap.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/automata/machine.h"
#include "engine/match/state_table.h"

namespace criba::detail::automata {

class Draft {
 public:
  // Numbers states in the order of their first coming.
  State StateNamed(std::string_view name);
  [[nodiscard]] size_t state_count() const { return names_.size(); }

  uint32_t AddLabel(Label label) {
    labels_.push_back(std::move(label));
    return static_cast<uint32_t>(labels_.size() - 1);
  }
  [[nodiscard]] const Label& label(uint32_t index) const { return labels_[index]; }

  void AddArc(State from, uint32_t label, State to) { arcs_.push_back({from, label, to}); }
  void Accept(State state) { accepting_.push_back(state); }
  // Refuses a second one.
  void Start(State state);
  [[nodiscard]] bool has_start() const { return start_ != kNoState; }

  enum class Order : uint8_t {
    kAsNamed,
    kNatural,  // By name, with q2 before q10.
  };

  // States that are named 0, 1, 2 and so on lose their names, which their numbers then give.
  Machine Finish(Order order, Context& context) &&;

 private:
  // The number of each state, if the names are just the numbers from 0; else nothing.
  [[nodiscard]] std::vector<State> NumbersFromNames() const;

  StateTable table_;
  std::vector<uint64_t> key_;
  std::vector<std::string> names_;
  std::vector<Label> labels_;
  Array<fa::Definition::Transition> arcs_;
  std::vector<State> accepting_;
  State start_ = kNoState;
};

}  // namespace criba::detail::automata
