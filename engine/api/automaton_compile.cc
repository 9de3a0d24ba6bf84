// The bridge from explicit automata to searching.
#include <criba/automaton.h>

#include "engine/api/access.h"
#include "engine/api/automaton_access.h"
#include "engine/automata/graph.h"
#include "engine/automata/quoting.h"
#include "engine/syntax/parse.h"

namespace criba::fa {

namespace impl = detail::automata;

Result<Regex> Compile(const Automaton& a, const Options& options) {
  return impl::Guarded({.threads = 1}, [&](impl::Context& context) {
    const impl::Ref& machine = impl::Access::Of(a);
    if (machine->alphabet.has_names()) {
      impl::Refuse("a search reads characters, but the automaton has the named symbol " +
                   impl::Quote(machine->alphabet.name(impl::kFirstName)));
    }
    Options longest = options;
    longest.syntax = Syntax::kDefault;
    longest.longest = true;
    detail::Expr expr;
    const detail::NodeId graph = impl::AddMachine(machine, longest, expr, context);
    // As in a pattern, a class that holds a carriage return among much else does not name it.
    const std::optional<Symbol> cr = machine->alphabet.Find('\r');
    expr.patterns.push_back({.root = detail::ApplyBoundaryOptions(expr, graph, longest),
                             .names_cr = cr && impl::SizeOf(machine->alphabet.letters(*cr)) == 1});
    return detail::Access::MakeRegex(std::move(expr), longest);
  });
}

}  // namespace criba::fa
