#include "verbs.h"

#include "answers.h"
#include "job.h"

namespace criba::fa_tool {
namespace {

using Unary = fa::Result<fa::Automaton> (*)(const fa::Automaton&, const fa::Settings&);
using Binary = fa::Result<fa::Automaton> (*)(const fa::Automaton&, const fa::Automaton&,
                                             const fa::Settings&);

constexpr size_t kAny = SIZE_MAX;

// Says so if dead states go, since only another format was asked for.
fa::Automaton Convert(Job& job) {
  fa::Automaton a = job.Load(0);
  if (job.arguments().complete || job.arguments().keep_dead) return a;
  fa::Automaton live = Must(fa::RemoveDead(a, job.settings()));
  if (live.state_count() < a.state_count()) {
    job.Warn("criba-fa: note: dead states are left out; --keep-dead keeps them");
  }
  return live;
}

template <Unary kOperation>
constexpr Verb Transform(std::string_view name, std::string_view summary) {
  const auto build = [](Job& job) { return Must(kOperation(job.Load(0), job.settings())); };
  return {name, "A", 1, 1, summary, build, nullptr};
}

// From left to right.
template <Binary kOperation>
constexpr Verb Fold(std::string_view name, std::string_view summary) {
  const auto build = [](Job& job) {
    fa::Automaton result = job.Load(0);
    for (size_t i = 1; i < job.arguments().operands.size(); ++i) {
      result = Must(kOperation(result, job.Load(i), job.settings()));
    }
    return result;
  };
  return {name, "A B...", 2, kAny, summary, build, nullptr};
}

constexpr Verb kVerbs[] = {
    {"convert", "A", 1, 1, "the same automaton, in another format", Convert, nullptr},
    Transform<fa::Determinize>("determinize", "a DFA, by the subset construction"),
    Transform<fa::RemoveEpsilon>("remove-epsilon", "an NFA with no ε-arcs"),
    Transform<fa::SingleAccept>("single-accept", "an ε-NFA with one accepting state"),
    Transform<fa::Minimize>("minimize", "the least DFA"),
    Transform<fa::Trim>("trim", "without dead and unreachable states"),
    Transform<fa::Complement>("complement", "the other words over A's alphabet"),
    Transform<fa::Reverse>("reverse", "the words backwards"),
    Transform<fa::Star>("star", "any number of the words in a row"),
    Transform<fa::Plus>("plus", "one or more of the words in a row"),
    Fold<fa::Union>("union", "the words of any"),
    Fold<fa::Intersect>("intersect", "the words of all"),
    Fold<fa::Difference>("difference", "the words of A and of no other"),
    Fold<fa::SymmetricDifference>("symmetric-difference", "the words of an odd number of them"),
    Fold<fa::Concat>("concat", "a word of each, in a row"),
    {"run", "A WORD", 2, 2, "does A accept WORD?", nullptr, Run},
    {"equivalent", "A B", 2, 2, "do they accept the same words?", nullptr, Equivalent},
    {"subset", "A B", 2, 2, "does B accept all that A does?", nullptr, Subset},
    {"isomorphic", "A B", 2, 2, "are they the same but for names?", nullptr, Isomorphic},
    {"closure", "A STATE...", 2, kAny, "the ε-closure of the states", nullptr, Closure},
    {"to-regex", "A", 1, 1, "a pattern, by state elimination", nullptr, ToRegex},
    {"info", "A [--json]", 1, 1, "sizes and properties", nullptr, Info},
    {"words", "A [-n N]", 1, 1, "the first N words (default 10)", nullptr, Words},
    {"classes", "A", 1, 1, "the Myhill-Nerode classes", nullptr, Classes},
    {"distinguish", "A U V", 3, 3, "a suffix that separates two words", nullptr, Distinguish},
    {"pump", "A WORD", 2, 2, "a split of WORD that can be pumped", nullptr, Pump},
    {"lower-bound", "SAMPLES", 1, 1, "states needed for lines '+ WORD', '- WORD'", nullptr,
     LowerBound},
    {"lint", "RULES [-E] [--json]", 1, 1, "search rules that add nothing", nullptr, Lint},
};

}  // namespace

std::span<const Verb> Verbs() { return kVerbs; }

}  // namespace criba::fa_tool
