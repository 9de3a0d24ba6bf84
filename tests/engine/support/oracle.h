// The right answer to every search, from nothing but the Pike VM and plain loops; and comparisons
// of a Regex with it. Each comparison returns what differs, or an empty string.
#pragma once

#include <criba/lines.h>
#include <criba/regex.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/plan/paths.h"

namespace criba::testing {

struct Found {
  size_t pattern = 0;
  std::vector<Span> groups;

  [[nodiscard]] Match match() const { return {groups[0].start, groups[0].end, pattern}; }
  friend bool operator==(const Found&, const Found&) = default;
};

class Oracle {
 public:
  // It uses only the parsed patterns of `regex`.
  explicit Oracle(const Regex& regex);
  ~Oracle();

  std::vector<Found> FindAll(const Input& input);

  // With each of `regexes`, which have the same patterns: Test, Find, FindAll, groups, FullMatch,
  // Which and FindEach; and all that a LineMatcher does.
  std::string CompareSearches(const std::vector<Regex>& regexes, const Input& input);
  std::string CompareLines(const std::vector<Regex>& regexes, std::string_view buffer,
                           LineFormat format = {});
  // The events of a Stream, with the text cut at `cuts`. It takes quadratic time.
  std::string CompareStream(const Regex& regex, std::string_view text,
                            const std::vector<size_t>& cuts);

 private:
  struct Machine;

  // `texts` has what each pattern sees.
  std::vector<Found> FindAll(const std::vector<Input>& texts);
  std::optional<Found> Find(size_t pattern, const Input& input, size_t from, bool to_end = false);

  Regex regex_;
  std::vector<std::unique_ptr<Machine>> machines_;
};

// Those that the calling thread's searches of `regex` have taken.
detail::Paths PathsOf(const Regex& regex);

// Printable, for failure messages.
std::string Show(std::string_view text);
std::string Show(const std::vector<std::string>& patterns, const Options& options);

}  // namespace criba::testing
