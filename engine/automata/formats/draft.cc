#include "engine/automata/formats/draft.h"

#include <algorithm>
#include <charconv>
#include <numeric>

namespace criba::detail::automata {
namespace {

bool IsDigit(char c) { return c >= '0' && c <= '9'; }

// Text order, except that a longer run of digits comes after a shorter one.
bool NaturallyBefore(std::string_view a, std::string_view b) {
  const auto [in_a, in_b] = std::ranges::mismatch(a, b);
  const auto a_digits = std::find_if_not(in_a, a.end(), IsDigit) - in_a;
  const auto b_digits = std::find_if_not(in_b, b.end(), IsDigit) - in_b;
  const bool in_run = (in_a != a.begin() && IsDigit(in_a[-1])) || (a_digits > 0 && b_digits > 0);
  return in_run && a_digits != b_digits ? a_digits < b_digits : a < b;
}

}  // namespace

State Draft::StateNamed(std::string_view name) {
  // The byte after the name marks its end.
  key_.assign(name.size() / 8 + 1, 0);
  auto* bytes = reinterpret_cast<char*>(key_.data());
  *std::ranges::copy(name, bytes).out = 1;
  const auto [state, is_new] = table_.Intern(key_);
  if (is_new) names_.emplace_back(name);
  return state;
}

void Draft::Start(State state) {
  if (has_start() && state != start_) {
    Refuse(names_[state] + " is a second start state, after " + names_[start_] +
           "; add a new start with ε-arcs to both");
  }
  start_ = state;
}

std::vector<State> Draft::NumbersFromNames() const {
  std::vector<State> numbers;
  for (const std::string& name : names_) {
    State number = kNoState;
    const char* const end = name.data() + name.size();
    if (std::from_chars(name.data(), end, number).ptr != end || number >= names_.size() ||
        (name[0] == '0' && name.size() > 1)) {
      return {};
    }
    numbers.push_back(number);
  }
  return numbers;
}

Machine Draft::Finish(Order order, Context& context) && {
  table_ = {};
  const size_t states = names_.size();
  std::vector<State> number = NumbersFromNames();
  std::vector<std::string> names;
  if (number.empty()) {
    std::vector<State> sorted(states);
    std::iota(sorted.begin(), sorted.end(), 0);
    if (order == Order::kNatural) {
      std::ranges::sort(
          sorted, NaturallyBefore, [&](State s) -> const auto& { return names_[s]; });
    }
    number.resize(states);
    for (const State state : sorted) {
      number[state] = static_cast<State>(names.size());
      names.push_back(std::move(names_[state]));
    }
  }
  names_ = std::vector<std::string>();

  Partition partition = Alphabet::Of(labels_);
  Builder builder(context);
  builder.Reserve(arcs_.size());
  for (const auto& [from, label, to] : arcs_) {
    builder.Add(number[from], partition.symbols_of[label], number[to]);
  }
  for (const State state : accepting_) builder.Accept(number[state]);
  Machine machine =
      std::move(builder).Finish(std::move(partition.alphabet), states, number[start_]);
  machine.names = std::move(names);
  return machine;
}

}  // namespace criba::detail::automata
