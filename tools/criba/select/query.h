// The patterns of a run: read, numbered and compiled.
#pragma once

#include <criba/lines.h>

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "io/output.h"
#include "settings/settings.h"

namespace criba::command {

// Patterns in the order of their numbers, and where each came from.
class PatternList {
 public:
  void AddArgument(const std::string& text);
  void AddFile(const std::string& path, const Settings& settings, Output& out);

  [[nodiscard]] const std::vector<std::string_view>& patterns() const { return patterns_; }
  [[nodiscard]] bool NeedsUtf8(const Options& options) const;
  // Throws a Refusal that shows the pattern at fault, with its file and line.
  [[nodiscard]] Regex Compile(const Options& options) const;

 private:
  struct Origin {
    std::string path;  // Empty for an argument.
    std::string text;
    size_t first = 0;  // Its first pattern.
  };

  std::deque<Origin> origins_;  // A deque, since `patterns_` points into it.
  std::vector<std::string_view> patterns_;
};

class Query {
 public:
  struct Filter {
    LineMatcher matcher;
    bool required;  // A line must match it, or else must not.
  };

  // Warnings go to `out`. Throws a Refusal.
  Query(const Settings& settings, Output& out);

  [[nodiscard]] const LineMatcher& matcher() const { return matcher_; }
  [[nodiscard]] const std::vector<Filter>& filters() const { return filters_; }
  // For an automaton, its path.
  [[nodiscard]] const std::vector<std::string_view>& patterns() const { return list_.patterns(); }
  // Whether some pattern has a character that only matches text in UTF-8.
  [[nodiscard]] bool needs_utf8() const { return needs_utf8_; }

  // How a text like `sample` would be searched.
  [[nodiscard]] std::string Explain(std::string_view sample) const;

 private:
  Regex CompileMain(const Settings& settings, Output& out);
  void AddFilter(const std::string& text, bool required, const MatchSettings& settings);

  PatternList list_;
  bool needs_utf8_ = false;
  LineMatcher matcher_;
  std::vector<Filter> filters_;
};

}  // namespace criba::command
