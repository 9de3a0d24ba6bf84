#include <criba/automaton.h>

#include "engine/api/automaton_access.h"
#include "engine/automata/algebra.h"
#include "engine/automata/definition.h"
#include "engine/automata/determinize.h"
#include "engine/automata/elimination.h"
#include "engine/automata/finiteness.h"
#include "engine/automata/formats/formats.h"
#include "engine/automata/inclusion.h"
#include "engine/automata/isomorphism.h"
#include "engine/automata/lint.h"
#include "engine/automata/lower_bound.h"
#include "engine/automata/minimize.h"
#include "engine/automata/nerode.h"
#include "engine/automata/product.h"
#include "engine/automata/reach.h"
#include "engine/automata/spelling.h"
#include "engine/automata/thompson.h"
#include "engine/automata/words.h"

namespace criba::fa {
namespace {

namespace impl = detail::automata;
using impl::Combination;
using impl::Context;
using impl::Guarded;
using impl::Ref;

const Ref& Of(const Automaton& a) { return impl::Access::Of(a); }

Result<Automaton> Build(const Settings& settings, const std::function<Ref(Context&)>& work) {
  return Guarded(settings, [&](Context& context) { return impl::Access::Wrap(work(context)); });
}

Result<Automaton> Apply(Ref (*operation)(const Ref&, Context&), const Automaton& a,
                        const Settings& settings) {
  return Build(settings, [&](Context& context) { return operation(Of(a), context); });
}

Result<Automaton> Combine(const Automaton& a, const Automaton& b, Combination combination,
                          const Settings& settings) {
  return Build(settings, [&](Context& c) { return impl::Product(Of(a), Of(b), combination, c); });
}

std::vector<State> Checked(const Automaton& a, std::span<const State> states) {
  for (const State state : states) {
    if (state >= a.state_count()) impl::Refuse("there is no state " + std::to_string(state));
  }
  return {states.begin(), states.end()};
}

Ref Nothing() {
  Context context({});
  return Share(impl::Builder(context).Finish({}, 1, 0));
}

}  // namespace

Automaton::Automaton() : machine_(Nothing()) {}
Automaton::Automaton(Ref machine) : machine_(std::move(machine)) {}

size_t Automaton::state_count() const { return machine_->size(); }
size_t Automaton::arc_count() const { return machine_->rows.arcs.size(); }
size_t Automaton::symbol_count() const { return machine_->alphabet.size(); }
bool Automaton::deterministic() const { return machine_->deterministic; }
State Automaton::start() const { return machine_->start; }
bool Automaton::accepting(State state) const { return machine_->accepting[state] != 0; }
std::span<const Arc> Automaton::arcs(State state) const { return machine_->rows[state]; }
std::string Automaton::StateName(State state) const { return machine_->Name(state); }
std::string Automaton::SymbolName(Symbol symbol) const {
  return impl::SpellSymbol(machine_->alphabet, symbol);
}

std::optional<State> Automaton::FindState(std::string_view name) const {
  for (State state = 0; state < state_count(); ++state) {
    if (StateName(state) == name) return state;
  }
  return std::nullopt;
}

std::optional<Symbol> Automaton::FindSymbol(std::string_view text) const {
  return machine_->alphabet.Find(impl::LetterOf(machine_->alphabet, text));
}

Result<Automaton> Make(const Definition& definition, const Settings& settings) {
  return Build(settings, [&](Context& c) { return Share(impl::Make(definition, c)); });
}

Result<Automaton> FromPattern(std::string_view pattern, const Options& options,
                              const Settings& settings) {
  return Build(settings, [&](Context& c) { return impl::FromPattern(pattern, options, c); });
}

Result<std::string> ToPattern(const Automaton& a, const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::ToPattern(Of(a), c); });
}

std::optional<Format> FormatOf(std::string_view name_or_path) {
  return impl::FormatNamed(name_or_path);
}

Result<Automaton> Read(std::string_view text, Format format, const Settings& settings) {
  return Build(settings,
               [&](Context& c) { return Share(impl::Read(impl::TextSource(text), format, c)); });
}

Result<Automaton> ReadFile(const std::string& path, std::optional<Format> format,
                           const Settings& settings) {
  if (!format && path.find('.') != std::string::npos) format = FormatOf(path);
  return Build(settings, [&](Context& c) {
    const impl::OpenFile file(path);
    return Share(impl::Read(impl::FileSource(file.descriptor()), format.value_or(Format::kFa), c));
  });
}

Result<std::string> ToText(const Automaton& a, Format format, const Settings& settings) {
  return Guarded(settings, [&](Context& c) {
    std::string text;
    const auto append = [&](std::string_view piece) { text += piece; };
    impl::Write(*Of(a), format, append, c);
    return text;
  });
}

Result<size_t> Write(const Automaton& a, Format format,
                     const std::function<bool(std::string_view)>& out, const Settings& settings) {
  return Guarded(settings, [&](Context& c) {
    size_t size = 0;
    const auto counted = [&](std::string_view text) {
      if (!out(text)) throw Error{Error::Kind::kSystem, 0, "cannot write"};
      size += text.size();
    };
    impl::Write(*Of(a), format, counted, c);
    return size;
  });
}

Result<Automaton> Determinize(const Automaton& a, const Settings& settings) {
  return Apply(impl::Determinize, a, settings);
}

Result<Automaton> Minimize(const Automaton& a, const Settings& settings) {
  return Apply(impl::Minimize, a, settings);
}

Result<Automaton> RemoveEpsilon(const Automaton& a, const Settings& settings) {
  return Apply(impl::RemoveEpsilon, a, settings);
}

Result<Automaton> SingleAccept(const Automaton& a, const Settings& settings) {
  return Apply(impl::SingleAccept, a, settings);
}

Result<Automaton> RemoveDead(const Automaton& a, const Settings& settings) {
  return Apply(impl::RemoveDead, a, settings);
}

Result<Automaton> Trim(const Automaton& a, const Settings& settings) {
  return Apply(impl::Trim, a, settings);
}

Result<Automaton> Complete(const Automaton& a, const Settings& settings) {
  return Apply(impl::Complete, a, settings);
}

Result<Automaton> Complement(const Automaton& a, const Settings& settings) {
  return Apply(impl::Complement, a, settings);
}

Result<Automaton> Star(const Automaton& a, const Settings& settings) {
  return Apply(impl::Star, a, settings);
}

Result<Automaton> Plus(const Automaton& a, const Settings& settings) {
  return Apply(impl::Plus, a, settings);
}

Result<Automaton> Reverse(const Automaton& a, const Settings& settings) {
  return Apply(impl::Reverse, a, settings);
}

Result<Automaton> Union(const Automaton& a, const Automaton& b, const Settings& settings) {
  return Combine(a, b, Combination::kUnion, settings);
}

Result<Automaton> Intersect(const Automaton& a, const Automaton& b, const Settings& settings) {
  return Combine(a, b, Combination::kIntersection, settings);
}

Result<Automaton> Difference(const Automaton& a, const Automaton& b, const Settings& settings) {
  return Combine(a, b, Combination::kDifference, settings);
}

Result<Automaton> SymmetricDifference(const Automaton& a, const Automaton& b,
                                      const Settings& settings) {
  return Combine(a, b, Combination::kSymmetricDifference, settings);
}

Result<Automaton> Concat(const Automaton& a, const Automaton& b, const Settings& settings) {
  return Build(settings, [&](Context& c) { return impl::Concat(Of(a), Of(b), c); });
}

Result<Automaton> WithAlphabet(const Automaton& a, std::string_view characters,
                               const Settings& settings) {
  return Build(settings, [&](Context& c) { return impl::WithAlphabet(Of(a), characters, c); });
}

Answer<bool> Accepts(const Automaton& a, std::string_view word, const Settings& settings) {
  return Guarded(settings, [&](Context& c) {
    return AnyAccepts(*Of(a), Run(*Of(a), ParseWord(Of(a)->alphabet, word), c));
  });
}

Result<std::vector<State>> EpsilonClosure(const Automaton& a, std::span<const State> states) {
  return Guarded({}, [&](Context&) {
    std::vector<State> closure = Checked(a, states);
    impl::Closer(Of(a)->rows).Close(closure);
    return closure;
  });
}

Result<std::vector<State>> Move(const Automaton& a, std::span<const State> states, Symbol symbol) {
  return Guarded({}, [&](Context&) { return impl::Move(*Of(a), Checked(a, states), symbol); });
}

Result<Summary> Summarize(const Automaton& a, const Settings& settings) {
  return Guarded(settings, [&](Context& c) {
    return Summary{FindLoop(Of(a), c), impl::StatesWith(Live(*Of(a), c), false),
                   impl::StatesWith(Reachable(*Of(a)), false)};
  });
}

Answer<Verdict> IsEmpty(const Automaton& a, const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::IsEmpty(*Of(a), c); });
}

Answer<Verdict> IsSubset(const Automaton& a, const Automaton& b, const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::IsSubset(Of(a), Of(b), c); });
}

Answer<Verdict> AreEquivalent(const Automaton& a, const Automaton& b, const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::AreEquivalent(Of(a), Of(b), c); });
}

Answer<bool> AreIsomorphic(const Automaton& a, const Automaton& b, const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::AreIsomorphic(Of(a), Of(b), c); });
}

Result<std::vector<std::string>> Words(const Automaton& a, size_t count, const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::Words(Of(a), count, c); });
}

Result<std::vector<std::string>> Classes(const Automaton& a, const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::Classes(Of(a), c); });
}

Result<std::optional<Separation>> Distinguish(const Automaton& a, std::string_view u,
                                              std::string_view v, const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::Distinguish(*Of(a), u, v, c); });
}

Result<std::optional<Pumping>> Pump(const Automaton& a, std::string_view word,
                                    const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::Pump(Of(a), word, c); });
}

Result<std::vector<std::string>> LowerBound(std::string_view samples, const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::LowerBound(samples, c); });
}

Result<std::vector<Finding>> Lint(std::string_view rules, const LintOptions& options,
                                  const Settings& settings) {
  return Guarded(settings, [&](Context& c) { return impl::Lint(rules, options, c); });
}

}  // namespace criba::fa
