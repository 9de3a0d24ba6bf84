// The plain values that the functions of <criba/automaton.h> take and give.
#pragma once

#include <criba/options.h>
#include <criba/result.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace criba::fa {

struct Error {
  enum class Kind : uint8_t {
    kInput,   // A file, a pattern or an argument is at fault, or is past a fixed limit.
    kLimit,   // The work would pass Settings::max_states.
    kMemory,  // Memory ran out.
    kSystem,  // Reading, writing, starting a thread or running Graphviz failed.
  };

  Kind kind = Kind::kInput;
  size_t line = 0;  // The line of the text at fault, from 1; or 0.
  std::string message;
};

template <class T>
using Result = criba::Result<T, Error>;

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

// kTable, kDot and kSvg can only be written. kSvg runs Graphviz's `dot`.
enum class Format : uint8_t { kFa, kCsv, kTsv, kAtt, kJflap, kTable, kDot, kSvg };

// The answer to a question about words: yes, or no with a shortest word that shows it.
struct Verdict {
  bool holds = true;
  std::string witness;
  bool in_first = true;  // Whether it is the first automaton that accepts the witness.
};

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

// A suffix that is accepted after just one of two words.
struct Separation {
  std::string suffix;
  bool after_first = true;
};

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

}  // namespace criba::fa
