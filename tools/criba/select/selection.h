// Which lines of a chunk are selected: those that the patterns match (with -v, do not match) and
// that pass --and, --not and -I. It finds no more about them than the report needs.
#pragma once

#include <criba/lines.h>

#include <string_view>
#include <vector>

#include "select/query.h"
#include "settings/settings.h"

namespace criba::command {

// Only a long line makes a chunk this long, and neither its matches nor its output are stored.
inline constexpr size_t kLongChunk = size_t{4} << 20;

struct Selection {
  size_t count = 0;
  std::vector<Span> lines;  // Empty if they were only counted.
  // These two may cover lines that were left out later.
  std::vector<Match> matches;
  std::vector<LinePattern> patterns;
  bool has_matches = false;
  std::vector<Span> scratch;

  void Truncate(size_t most);
};

class Selector {
 public:
  Selector(const Query& query, const Settings& settings);

  // The most lines that a file can need.
  [[nodiscard]] uint64_t limit() const { return limit_; }
  void Select(std::string_view text, Selection& selection) const;

 private:
  enum class Need : uint8_t { kCount, kLines, kMatches, kPatterns };

  void SelectByMatches(std::string_view text, Selection& selection) const;
  void SelectByPatterns(std::string_view text, Selection& selection) const;
  void Invert(std::string_view text, Selection& selection) const;

  const Query& query_;
  const Settings& settings_;
  char terminator_;
  uint64_t limit_;
  bool filtered_;
  Need need_ = Need::kLines;
};

// Whether printing a line takes knowing where its matches are.
bool ShowsMatches(const PrintSettings& print);

}  // namespace criba::command
