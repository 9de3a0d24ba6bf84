#include "engine/automata/definition.h"

#include <algorithm>
#include <set>

#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

const std::string& ValidUtf8(const std::string& text) {
  for (const Char c : ParseWord({}, text)) {
    if (c > kMaxScalar) Refuse("a name or a symbol is not valid UTF-8");
  }
  return text;
}

void CheckNames(const std::vector<std::string>& names, size_t states) {
  std::set<std::string_view> seen;
  for (const std::string& name : names) {
    if (!seen.insert(ValidUtf8(name)).second) Refuse("two states are named " + Quote(name));
  }
  if (!names.empty() && names.size() != states) Refuse("state_names needs state_count names");
}

}  // namespace

Machine Make(const fa::Definition& definition, Context& context) {
  const size_t states = definition.state_count;
  if (states > std::max(context.max_input_states(), definition.transitions.size() + 1)) {
    context.CheckStates(states);
  }
  CheckNames(definition.state_names, states);
  const auto checked = [&](State state) {
    if (state >= states) Refuse("state " + std::to_string(state) + " is not below state_count");
    return state;
  };
  std::vector<Label> labels;
  for (const std::string& symbol : definition.symbols) {
    labels.push_back(ParseLabel(ValidUtf8(symbol), true));
  }
  Partition partition = Alphabet::Of(labels);
  Builder builder(context);
  builder.Reserve(definition.transitions.size());
  for (const auto& [from, symbol, to] : definition.transitions) {
    if (symbol == kEpsilon) {
      builder.Add(checked(from), kEpsilon, checked(to));
    } else if (symbol < labels.size()) {
      builder.Add(checked(from), partition.symbols_of[symbol], checked(to));
    } else {
      Refuse("symbol " + std::to_string(symbol) + " is not an index into symbols");
    }
  }
  for (const State state : definition.accepting) builder.Accept(checked(state));
  const State start = checked(definition.start);
  Machine machine = std::move(builder).Finish(std::move(partition.alphabet), states, start);
  machine.names = definition.state_names;
  return machine;
}

}  // namespace criba::detail::automata
