// Searching each line of a buffer on its own, at the speed of one search over all of it.
#pragma once

#include <criba/export.h>
#include <criba/match.h>
#include <criba/regex.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace criba {

struct LineFormat {
  char terminator = '\n';
  // Whether the CR of a CRLF belongs to the line end, so that only a pattern that names CR sees it.
  bool crlf = true;
};

// The pattern sees each line, less its line end, as a whole text. A buffer's last line needs no
// terminator, and there is no empty line after a final one. A line's Span stops before the
// terminator, and so includes the CR of a CRLF. Like a Regex, this serves many threads at once.
// Each call replaces the contents of the vector that it is given.
class CRIBA_EXPORT LineMatcher {
 public:
  explicit LineMatcher(Regex regex, LineFormat format = {})
      : regex_(std::move(regex)), format_(format) {}

  // How many lines match.
  [[nodiscard]] size_t Count(std::string_view buffer) const;
  // The first `limit` lines that match.
  void Select(std::string_view buffer, std::vector<Span>& lines, size_t limit = SIZE_MAX) const;
  // What Regex::FindAll finds in each line, as offsets into the buffer.
  void FindAll(std::string_view buffer, std::vector<Match>& matches) const;
  // What Regex::Which finds in each line, ordered by line and then by pattern.
  void Which(std::string_view buffer, std::vector<LinePattern>& pairs) const;
  // Sets `groups` to those of a match that FindAll found in `buffer` within `line`.
  void FindGroups(std::string_view buffer, Span line, const Match& match, Groups& groups) const;

  // How a buffer like `sample` would be searched, for people to read. The wording may change.
  [[nodiscard]] std::string Explain(std::string_view sample = {}) const;

  [[nodiscard]] const Regex& regex() const { return regex_; }
  [[nodiscard]] LineFormat format() const { return format_; }

 private:
  Regex regex_;
  LineFormat format_;
};

// How many times `terminator` occurs in `buffer`.
CRIBA_EXPORT size_t CountLineEnds(std::string_view buffer, char terminator = '\n');

}  // namespace criba
