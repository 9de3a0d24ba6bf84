// Explicit finite automata: their algebra, the questions about them, and their file formats.
//
// An Automaton is a DFA, an NFA or an ε-NFA. It is immutable, cheap to copy, and serves any number
// of threads. Everything else is a free function that returns a value or an Error, running out of
// memory included. No result depends on the number of threads.
//
// A symbol is a character, a class of characters, or a name; an automaton's symbols never overlap.
// A word is UTF-8 text. Where an alphabet has names, a word is its symbols with spaces between.
#pragma once

#include <criba/automaton_values.h>
#include <criba/export.h>
#include <criba/options.h>
#include <criba/regex.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace criba::detail::automata {
struct Machine;
struct Access;
}  // namespace criba::detail::automata

namespace criba::fa {

// The Result of a yes-or-no question. It is no condition, since `if (Accepts(a, word))` would only
// test that nothing failed: ask `failed()`, then read the value.
template <class T>
class [[nodiscard]] Answer : public Result<T> {
 public:
  Answer(Result<T> result) : Result<T>(std::move(result)) {}

  explicit operator bool() const = delete;
  [[nodiscard]] bool failed() const { return !Result<T>::operator bool(); }
};

class CRIBA_EXPORT Automaton {
 public:
  // One state, which accepts nothing.
  Automaton();

  [[nodiscard]] size_t state_count() const;
  [[nodiscard]] size_t arc_count() const;
  [[nodiscard]] size_t symbol_count() const;
  // Whether there is no ε-arc and no choice of arcs. Arcs may be missing.
  [[nodiscard]] bool deterministic() const;
  [[nodiscard]] State start() const;

  // These take a state or a symbol that the automaton has.
  [[nodiscard]] bool accepting(State state) const;
  // Ordered by symbol, then by target. They last as long as any copy of the automaton.
  [[nodiscard]] std::span<const Arc> arcs(State state) const;
  // A state that has no name goes by its number.
  [[nodiscard]] std::string StateName(State state) const;
  // As a .fa file spells it: a, [0-9], "coin", ε.
  [[nodiscard]] std::string SymbolName(Symbol symbol) const;

  // The state that has this StateName.
  [[nodiscard]] std::optional<State> FindState(std::string_view name) const;
  // The symbol that holds one character, or that has a name (coin, with no quotes).
  [[nodiscard]] std::optional<Symbol> FindSymbol(std::string_view text) const;

 private:
  friend struct detail::automata::Access;

  explicit Automaton(std::shared_ptr<const detail::automata::Machine> machine);

  std::shared_ptr<const detail::automata::Machine> machine_;
};

// ---- Making, reading and writing ----

CRIBA_EXPORT Result<Automaton> Make(const Definition& definition, const Settings& = {});

// The words that match `pattern` whole, by Thompson's construction. The alphabet is the characters
// that the pattern mentions.
CRIBA_EXPORT Result<Automaton> FromPattern(std::string_view pattern, const Options& options = {},
                                           const Settings& = {});
// A pattern in the default syntax for the same words, by state elimination.
CRIBA_EXPORT Result<std::string> ToPattern(const Automaton& a, const Settings& = {});
// A Regex that finds the automaton's words in a text, leftmost-longest. Ignores `options.syntax`.
CRIBA_EXPORT Result<Regex> Compile(const Automaton& a, const Options& options = {});

// The format that a name ("csv") or the extension of a path ("a/b.csv") stands for.
CRIBA_EXPORT std::optional<Format> FormatOf(std::string_view name_or_path);

CRIBA_EXPORT Result<Automaton> Read(std::string_view text, Format format, const Settings& = {});
// "-" is standard input. Without a format it goes by the extension, and else takes kFa.
CRIBA_EXPORT Result<Automaton> ReadFile(const std::string& path, std::optional<Format> format = {},
                                        const Settings& = {});
CRIBA_EXPORT Result<std::string> ToText(const Automaton& a, Format format = Format::kFa,
                                        const Settings& = {});
// Gives the text to `out` in pieces, in order and by one thread at a time, and returns its size.
// `out` returns false to fail.
CRIBA_EXPORT Result<size_t> Write(const Automaton& a, Format format,
                                  const std::function<bool(std::string_view)>& out,
                                  const Settings& = {});

// ---- The same words in another shape ----

// The subsets that can be reached, without the empty one.
CRIBA_EXPORT Result<Automaton> Determinize(const Automaton& a, const Settings& = {});
// The least DFA with no dead state, numbered breadth first from the start.
CRIBA_EXPORT Result<Automaton> Minimize(const Automaton& a, const Settings& = {});
// With no ε-arc, and without the states that then cannot be reached.
CRIBA_EXPORT Result<Automaton> RemoveEpsilon(const Automaton& a, const Settings& = {});
// With just one accepting state.
CRIBA_EXPORT Result<Automaton> SingleAccept(const Automaton& a, const Settings& = {});
// Without the states that lead to no accepting one. The start always stays.
CRIBA_EXPORT Result<Automaton> RemoveDead(const Automaton& a, const Settings& = {});
// Without dead states and without unreachable ones.
CRIBA_EXPORT Result<Automaton> Trim(const Automaton& a, const Settings& = {});
// With an arc on every symbol from every state; the new ones go to one dead state.
CRIBA_EXPORT Result<Automaton> Complete(const Automaton& a, const Settings& = {});

// ---- Other words. The alphabet of a result is the union of its operands'. ----

// The words over exactly these characters, given one by one ("ab") or as a class ("[a-z]").
// Refuses an automaton that has named symbols.
CRIBA_EXPORT Result<Automaton> WithAlphabet(const Automaton& a, std::string_view characters,
                                            const Settings& = {});
// These five give a DFA.
CRIBA_EXPORT Result<Automaton> Complement(const Automaton& a, const Settings& = {});
CRIBA_EXPORT Result<Automaton> Union(const Automaton& a, const Automaton& b, const Settings& = {});
CRIBA_EXPORT Result<Automaton> Intersect(const Automaton& a, const Automaton& b,
                                         const Settings& = {});
CRIBA_EXPORT Result<Automaton> Difference(const Automaton& a, const Automaton& b,
                                          const Settings& = {});
CRIBA_EXPORT Result<Automaton> SymmetricDifference(const Automaton& a, const Automaton& b,
                                                   const Settings& = {});
// These four give an NFA, which may have ε-arcs.
CRIBA_EXPORT Result<Automaton> Concat(const Automaton& a, const Automaton& b, const Settings& = {});
CRIBA_EXPORT Result<Automaton> Star(const Automaton& a, const Settings& = {});
CRIBA_EXPORT Result<Automaton> Plus(const Automaton& a, const Settings& = {});
CRIBA_EXPORT Result<Automaton> Reverse(const Automaton& a, const Settings& = {});

// ---- Questions ----

CRIBA_EXPORT Answer<bool> Accepts(const Automaton& a, std::string_view word, const Settings& = {});
// Sets of states come back in increasing order. Move follows no ε-arc.
CRIBA_EXPORT Result<std::vector<State>> EpsilonClosure(const Automaton& a,
                                                       std::span<const State> states);
CRIBA_EXPORT Result<std::vector<State>> Move(const Automaton& a, std::span<const State> states,
                                             Symbol symbol);

CRIBA_EXPORT Answer<Verdict> IsEmpty(const Automaton& a, const Settings& = {});
CRIBA_EXPORT Answer<Verdict> IsSubset(const Automaton& a, const Automaton& b, const Settings& = {});
CRIBA_EXPORT Answer<Verdict> AreEquivalent(const Automaton& a, const Automaton& b,
                                           const Settings& = {});
// Whether the two differ only in the names of their states.
CRIBA_EXPORT Answer<bool> AreIsomorphic(const Automaton& a, const Automaton& b,
                                        const Settings& = {});

CRIBA_EXPORT Result<Summary> Summarize(const Automaton& a, const Settings& = {});
// The first `count` words: the shorter first, then by code point.
CRIBA_EXPORT Result<std::vector<std::string>> Words(const Automaton& a, size_t count,
                                                    const Settings& = {});

// ---- Myhill–Nerode ----

// A shortest word of each class, the class of the words that lead nowhere included.
CRIBA_EXPORT Result<std::vector<std::string>> Classes(const Automaton& a, const Settings& = {});
// A shortest suffix that separates `u` and `v`; nothing if they share a class.
CRIBA_EXPORT Result<std::optional<Separation>> Distinguish(const Automaton& a, std::string_view u,
                                                           std::string_view v,
                                                           const Settings& = {});
// Splits `word` at its first loop in the minimal DFA; nothing if it has none or is not accepted.
CRIBA_EXPORT Result<std::optional<Pumping>> Pump(const Automaton& a, std::string_view word,
                                                 const Settings& = {});
// Prefixes of labelled words that the labels tell apart pairwise, so that a complete DFA that
// agrees with them has at least as many states. A line of `samples` is "+ WORD" or "- WORD".
CRIBA_EXPORT Result<std::vector<std::string>> LowerBound(std::string_view samples,
                                                         const Settings& = {});

// ---- Rule files ----

// Checks the text of a file of patterns, one a line, as they would be used to search lines.
CRIBA_EXPORT Result<std::vector<Finding>> Lint(std::string_view rules,
                                               const LintOptions& options = {},
                                               const Settings& = {});

}  // namespace criba::fa
