#include "engine/automata/minimize.h"

#include "engine/automata/algebra.h"
#include "engine/automata/determinize.h"
#include "engine/automata/reach.h"
#include "engine/automata/spelling.h"
#include "engine/system/prefetch.h"

namespace criba::detail::automata {
namespace {

// The table of pairs for more states than this is wider than any screen.
constexpr size_t kMostTraced = 60;

// One state for each block that can be reached, numbered breadth first. The rows of a whole level
// are fetched in parallel; only the numbering is serial.
class Quotient {
 public:
  Quotient(const Machine& dfa, const Leaders& leaders, Context& context)
      : dfa_(dfa),
        leaders_(leaders),
        context_(context),
        number_(dfa.size()),
        order_(dfa.size() + 1) {
    context.ForEach(dfa.size(), 8 * Context::kGrain, [&](size_t begin, size_t end) {
      std::fill_n(&number_[begin], end - begin, kNoState);
    });
    // Only the pages that come to be used cost memory.
    result_.rows.first.resize(dfa.size() + 1);
    result_.rows.arcs.resize(dfa.rows.arcs.size());
    result_.accepting.resize(dfa.size());
  }

  Machine Build() && {
    Array<uint32_t>& first = result_.rows.first;
    first[0] = 0;
    order_[0] = leaders_[dfa_.start];
    number_[order_[0]] = 0;
    for (size_t begin = 0, end = 1; begin < end; begin = std::exchange(end, count_)) {
      InPieces(begin, end, [this](size_t from, size_t to) { Measure(from, to); });
      for (size_t state = begin; state < end; ++state) first[state + 1] += first[state];
      InPieces(begin, end, [this](size_t from, size_t to) { CopyRows(from, to); });
      Number(ArcsOf(begin, end));
    }
    first.resize(count_ + 1);
    result_.rows.arcs.resize(first.back());
    result_.accepting.resize(count_);
    result_.alphabet = dfa_.alphabet;
    result_.known_live = true;
    return std::move(result_);
  }

 private:
  template <class Body>
  void InPieces(size_t begin, size_t end, Body body) {
    // Each state here costs several cache misses. A ring has as many levels as states.
    constexpr size_t kGrain = Context::kGrain / 16;
    if (end - begin <= kGrain) return body(begin, end);
    context_.ForEach(end - begin, kGrain,
                     [&](size_t from, size_t to) { body(begin + from, begin + to); });
  }

  std::span<Arc> ArcsOf(size_t begin, size_t end) {
    Rows& rows = result_.rows;
    return {rows.arcs.data() + rows.first[begin], rows.arcs.data() + rows.first[end]};
  }

  void Measure(size_t begin, size_t end) {
    for (size_t state = begin; state < end; ++state) {
      result_.rows.first[state + 1] = static_cast<uint32_t>(dfa_.rows[order_[state]].size());
      result_.accepting[state] = dfa_.accepting[order_[state]];
    }
  }

  void CopyRows(size_t begin, size_t end) {
    const std::span<Arc> arcs = ArcsOf(begin, end);
    auto out = arcs.begin();
    for (size_t state = begin; state < end; ++state) {
      if (state + kLookAhead < end) Prefetch(dfa_.rows[order_[state + kLookAhead]].data());
      for (const Arc arc : dfa_.rows[order_[state]]) *out++ = arc;
    }
    for (Arc& arc : arcs) arc.to = leaders_[arc.to];
  }

  void Number(std::span<Arc> arcs) {
    State count = count_;
    for (size_t i = 0; i < arcs.size(); ++i) {
      if (i + 2 * kLookAhead < arcs.size()) Prefetch(&number_[arcs[i + 2 * kLookAhead].to]);
      const State leader = order_[count] = arcs[i].to;
      const State known = number_[leader];
      arcs[i].to = number_[leader] = std::min(known, count);
      count += known == kNoState ? 1 : 0;
    }
    count_ = count;
  }

  const Machine& dfa_;
  const Leaders& leaders_;
  Context& context_;
  Array<State> number_;  // By leader.
  Array<State> order_;   // The leaders, by number.
  State count_ = 1;
  Machine result_;
};

// Shows the textbook method, and which state of `minimal` each class becomes.
void TraceTableFilling(const Ref& dfa, const Machine& minimal, Context& context) {
  const Ref reachable = RemoveUnreachable(dfa, context);
  if (reachable->size() > kMostTraced) {
    context.Trace("Table filling: " + std::to_string(reachable->size()) +
                  " states, too many to show");
    return;
  }
  const Ref complete = Complete(reachable, context);
  const Leaders leaders = FillTable(*complete, context);
  std::vector<std::vector<State>> classes(complete->size());
  for (State state = 0; state < leaders.size(); ++state) classes[leaders[state]].push_back(state);

  context.Trace("Classes:");
  std::vector<State> leader_of(minimal.size(), leaders[complete->start]);
  for (State state = 0; state < minimal.size(); ++state) {
    for (const Arc arc : minimal.rows[state]) {
      leader_of[arc.to] = leaders[complete->rows[leader_of[state]][arc.symbol].to];
    }
    context.Trace(minimal.Name(state) + " = " + SpellSet(*complete, classes[leader_of[state]]));
    classes[leader_of[state]].clear();
  }
  for (const std::vector<State>& rest : classes) {
    if (!rest.empty()) context.Trace(SpellSet(*complete, rest) + " is dead");
  }
  context.Trace("");
}

}  // namespace

Ref Minimize(const Ref& a, Context& context) {
  const Ref dfa = AnyDfa(a, context);
  Context untraced = context.Untraced();
  const Ref live = RemoveDead(dfa, untraced);
  Guess guess = GroupBySignature(*live, context);
  if (!guess.exact) RefineByHopcroft(*live, guess.leaders, context);
  Machine minimal = Quotient(*live, guess.leaders, context).Build();
  if (context.tracing()) TraceTableFilling(dfa, minimal, context);
  return Share(std::move(minimal));
}

}  // namespace criba::detail::automata
