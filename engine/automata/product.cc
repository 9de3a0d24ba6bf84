#include "engine/automata/product.h"

#include <algorithm>

#include "engine/automata/algebra.h"
#include "engine/automata/formats/table.h"
#include "engine/automata/pair_table.h"
#include "engine/automata/spelling.h"
#include "engine/automata/subsets.h"
#include "engine/system/prefetch.h"

namespace criba::detail::automata {
namespace {

// The two operands share an alphabet.
class ProductConstruction {
 public:
  ProductConstruction(const Machine& a, const Machine& b, Combination combination, Context& context)
      : a_(a),
        b_(b),
        combination_(combination),
        context_(context),
        left_(a, Subsets::Members::kImportant, context),
        right_(b, Subsets::Members::kImportant, context),
        builder_(context) {}

  Machine Build() && {
    pairs_.Intern(left_.start(), right_.start());
    for (State begin = 0, end = 0; begin < pairs_.size(); begin = end) {
      end = static_cast<State>(std::min(pairs_.size(), begin + kLookAhead));
      AddRows(begin, end);
      context_.CheckStates(pairs_.size());
      context_.CheckBytes(pairs_.bytes() + left_.bytes() + right_.bytes() + arcs_ * sizeof(Arc));
      if (begin % 1024 < kLookAhead) context_.Progress(pairs_.size(), "pairs");
    }
    Machine product = std::move(builder_).Finish(a_.alphabet, pairs_.size(), 0);
    if (product.size() > kMostNamed) return product;
    if (a_.deterministic && b_.deterministic) {
      NameStates(product, [this](State pair) { return Name(pair); });
    }
    if (context_.tracing()) Trace(product);
    return product;
  }

 private:
  struct Step {
    State from;
    Symbol symbol;
    State x_to;
    State y_to;
  };

  [[nodiscard]] bool Holds(bool in_a, bool in_b) const {
    return (static_cast<unsigned>(combination_) >> ((in_a ? 2 : 0) + (in_b ? 1 : 0)) & 1) != 0;
  }

  // Each pass asks for the memory that the next one reads.
  void AddRows(State begin, State end) {
    for (State pair = begin; pair < end; ++pair) {
      left_.Expect(pairs_[pair].first);
      right_.Expect(pairs_[pair].second);
    }
    steps_.clear();
    for (State pair = begin; pair < end; ++pair) {
      const auto [x, y] = pairs_[pair];
      if (Holds(left_.Accepts(x), right_.Accepts(y))) builder_.Accept(pair);
      ForEachSymbol(left_.Row(x), right_.Row(y), [&](Symbol symbol, State x_to, State y_to) {
        if (x_to == kNoState && !Holds(false, true)) return;
        if (y_to == kNoState && !Holds(true, false)) return;
        pairs_.Expect(x_to, y_to);
        steps_.push_back({pair, symbol, x_to, y_to});
      });
    }
    for (const auto& [from, symbol, x_to, y_to] : steps_) {
      builder_.Add(from, symbol, pairs_.Intern(x_to, y_to).id);
    }
    arcs_ += steps_.size();
  }

  [[nodiscard]] std::string Name(State pair) const {
    const auto spell = [](const Machine& m, const Subsets& subsets, State set) -> std::string {
      if (set == kNoState) return "∅";
      return m.deterministic ? m.Name(set) : SpellSet(m, subsets.MembersOf(set));
    };
    const auto [x, y] = pairs_[pair];
    return "(" + spell(a_, left_, x) + "," + spell(b_, right_, y) + ")";
  }

  void Trace(const Machine& product) const {
    context_.Trace("Product construction");
    if (!a_.deterministic || !b_.deterministic) {
      context_.Trace("A subset lists only its states that accept or read a symbol.");
    }
    for (State pair = 0; product.names.empty() && pair < product.size(); ++pair) {
      context_.Trace(product.Name(pair) + " = " + Name(pair));
    }
    context_.Trace("\n" + SpellGrid(TableOf(product)) + "\n");
  }

  const Machine& a_;
  const Machine& b_;
  Combination combination_;
  Context& context_;
  Subsets left_;
  Subsets right_;
  PairTable pairs_;
  std::vector<Step> steps_;
  Builder builder_;
  size_t arcs_ = 0;
};

}  // namespace

Ref Product(const Ref& a, const Ref& b, Combination combination, Context& context) {
  const std::pair<Ref, Ref> both = Unify(a, b, context);
  return Share(ProductConstruction(*both.first, *both.second, combination, context).Build());
}

}  // namespace criba::detail::automata
