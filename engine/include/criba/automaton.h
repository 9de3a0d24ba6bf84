// Explicit finite automata: their algebra, the questions about them, and their file formats.
//
// An Automaton is a DFA, an NFA or an ε-NFA. It is immutable, cheap to copy, and serves any number
// of threads. Everything else is a free function that returns a value or an Error, running out of
// memory included. No result depends on the number of threads.
//
// A symbol is a character, a class of characters, or a name; an automaton's symbols never overlap.
// A word is UTF-8 text. Where an alphabet has names, a word is its symbols with spaces between.
#pragma once

#include <criba/export.h>
#include <criba/options.h>
#include <criba/regex.h>
#include <criba/result.h>

#include <cstddef>
#include <cstdint>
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

struct Error {
  enum class Kind : uint8_t {
    kInput,   // A file, a pattern or an argument is at fault.
    kLimit,   // The work would pass Settings::max_states.
    kMemory,  // Memory ran out.
    kSystem,  // A file could not be read, or Graphviz could not be run.
  };

  Kind kind = Kind::kInput;
  size_t line = 0;  // The line of the text at fault, from 1; or 0.
  std::string message;
};

template <class T>
using Result = criba::Result<T, Error>;

// The Result of a yes-or-no question. It is no condition, since `if (Accepts(a, word))` would only
// test that nothing failed: ask `failed()`, then read the value.
template <class T>
class [[nodiscard]] Answer : public Result<T> {
 public:
  Answer(Result<T> result) : Result<T>(std::move(result)) {}

  explicit operator bool() const = delete;
  [[nodiscard]] bool failed() const { return !Result<T>::operator bool(); }
};

struct Settings {
  static constexpr size_t kDefaultMaxStates = 5'000'000;

  // A construction stops at this many states, or when its arcs and subsets take 100 bytes for each
  // (500 MB at least).
  size_t max_states = kDefaultMaxStates;
  size_t threads = 0;  // 0 is all cores. Small work starts none.
  // Receives the working, a line at a time, for people to read. The wording may change.
  std::function<void(std::string_view line)> trace = nullptr;
  // Called often during long work, by one thread at a time, with a count and what it counts.
  std::function<void(size_t count, std::string_view what)> progress = nullptr;
};

using State = uint32_t;   // From 0.
using Symbol = uint32_t;  // From 0, or kEpsilon.

inline constexpr Symbol kEpsilon = UINT32_MAX;

struct Arc {
  Symbol symbol;
  State to;

  friend bool operator==(const Arc&, const Arc&) = default;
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

struct Definition {
  struct Transition {
    State from = 0;
    Symbol symbol = 0;  // An index into `symbols`, or kEpsilon.
    State to = 0;
  };

  std::vector<std::string> symbols = {};  // As a .fa file spells them. They may overlap.
  size_t state_count = 1;
  State start = 0;
  std::vector<State> accepting = {};
  std::vector<Transition> transitions = {};
  std::vector<std::string> state_names = {};  // One for each state, all different; or none.
};

CRIBA_EXPORT Result<Automaton> Make(const Definition& definition, const Settings& = {});

// The words that match `pattern` whole, by Thompson's construction. The alphabet is the characters
// that the pattern mentions.
CRIBA_EXPORT Result<Automaton> FromPattern(std::string_view pattern, const Options& options = {},
                                           const Settings& = {});
// A pattern in the default syntax for the same words, by state elimination.
CRIBA_EXPORT Result<std::string> ToPattern(const Automaton& a, const Settings& = {});
// A Regex that finds the automaton's words in a text, leftmost-longest. `syntax` is not used.
CRIBA_EXPORT Result<Regex> Compile(const Automaton& a, const Options& options = {});

// kTable, kDot and kSvg can only be written. kSvg runs Graphviz's `dot`.
enum class Format : uint8_t { kFa, kCsv, kTsv, kAtt, kJflap, kTable, kDot, kSvg };

// The format that a name ("csv") or the extension of a path ("a/b.csv") stands for.
CRIBA_EXPORT std::optional<Format> FormatOf(std::string_view name_or_path);

CRIBA_EXPORT Result<Automaton> Read(std::string_view text, Format format, const Settings& = {});
// "-" is standard input. Without a format it goes by the extension, and else takes kFa.
CRIBA_EXPORT Result<Automaton> ReadFile(const std::string& path, std::optional<Format> format = {},
                                        const Settings& = {});
CRIBA_EXPORT Result<std::string> ToText(const Automaton& a, Format format = Format::kFa,
                                        const Settings& = {});
// Gives the text to `out` in pieces, in order, and returns its size. `out` returns false to fail.
CRIBA_EXPORT Result<size_t> Write(const Automaton& a, Format format,
                                  const std::function<bool(std::string_view)>& out,
                                  const Settings& = {});

// ---- The same words in another shape ----

// The subsets that can be reached, without the empty one.
CRIBA_EXPORT Result<Automaton> Determinize(const Automaton& a, const Settings& = {});
// The least DFA with no dead state, numbered breadth first from the start.
CRIBA_EXPORT Result<Automaton> Minimize(const Automaton& a, const Settings& = {});
CRIBA_EXPORT Result<Automaton> RemoveEpsilon(const Automaton& a, const Settings& = {});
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
// These four give an ε-NFA.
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

// The answer to a question about words: yes, or no with a shortest word that shows it.
struct Verdict {
  bool holds = true;
  std::string witness;
  bool in_first = true;  // Whether it is the first automaton that accepts the witness.
};

CRIBA_EXPORT Answer<Verdict> IsEmpty(const Automaton& a, const Settings& = {});
CRIBA_EXPORT Answer<Verdict> IsSubset(const Automaton& a, const Automaton& b, const Settings& = {});
CRIBA_EXPORT Answer<Verdict> AreEquivalent(const Automaton& a, const Automaton& b,
                                           const Settings& = {});
// Whether the two differ only in the names of their states.
CRIBA_EXPORT Answer<bool> AreIsomorphic(const Automaton& a, const Automaton& b,
                                        const Settings& = {});

// The automaton accepts `prefix`, then `loop` any number of times, then `suffix`.
struct Pumping {
  std::string prefix;
  std::string loop;  // Not empty.
  std::string suffix;
};

struct Summary {
  std::optional<Pumping> infinite;  // Nothing if the words are finitely many.
  std::vector<State> dead;
  std::vector<State> unreachable;
};

CRIBA_EXPORT Result<Summary> Summarize(const Automaton& a, const Settings& = {});
// The first `count` words: the shorter first, then by code point.
CRIBA_EXPORT Result<std::vector<std::string>> Words(const Automaton& a, size_t count,
                                                    const Settings& = {});

// ---- Myhill–Nerode ----

// A suffix that is accepted after just one of two words.
struct Separation {
  std::string suffix;
  bool after_first = true;
};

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
// agrees with them has at least as many states. A line of the file is "+ WORD" or "- WORD".
CRIBA_EXPORT Result<std::vector<std::string>> LowerBound(std::string_view samples,
                                                         const Settings& = {});

// ---- Rule files ----

struct Finding {
  enum class Kind : uint8_t {
    kDuplicate,  // It matches the same lines as the earlier rule `by`.
    kCovered,    // Rule `by` matches every line that it does, and more.
    kNeverMatches,
    kMatchesEverything,
    kUndecided,  // It is too costly to check: against rule `by`, or at all if that is 0.
    kInvalid,    // It could not be parsed.
  };

  Kind kind = Kind::kInvalid;
  size_t rule = 0;  // Rules go by their lines, from 1.
  size_t by = 0;
  std::string message;  // Why a rule is invalid or undecided, or that it is an empty line.
};

struct LintOptions {
  Options patterns = {};
  // Whether blank lines and those that start with # are skipped. To grep -f they are rules.
  bool skip_comments = false;
};

// Checks the text of a file of patterns, one a line, as they would be used to search lines.
CRIBA_EXPORT Result<std::vector<Finding>> Lint(std::string_view rules,
                                               const LintOptions& options = {},
                                               const Settings& = {});

}  // namespace criba::fa
