#include "models.h"

#include <criba/lines.h>

#include <algorithm>
#include <vector>

namespace criba::rebar {
namespace {

constexpr LineFormat kLineFeeds{.crlf = false};

size_t CountMatches(const Regex& regex, std::string_view text) {
  size_t count = 0;
  for ([[maybe_unused]] const Match& match : regex.FindAll(text)) ++count;
  return count;
}

size_t CountMatchedBytes(const Regex& regex, std::string_view text) {
  size_t count = 0;
  for (const Match& match : regex.FindAll(text)) count += match.size();
  return count;
}

size_t CountGroups(const Regex& regex, std::string_view text) {
  size_t count = 0;
  for (const Groups& groups : regex.FindAllGroups(text)) {
    for (const Span span : groups.spans()) count += span.set() ? 1 : 0;
  }
  return count;
}

size_t CountIfAny(const Regex& regex, std::string_view text) { return regex.Test(text) ? 1 : 0; }

// One call for each line, without its LF or CRLF.
template <auto kCount>
size_t SumOverLines(const Regex& regex, std::string_view text) {
  size_t sum = 0;
  for (size_t start = 0; start < text.size();) {
    const size_t end = std::min(text.find('\n', start), text.size());
    std::string_view line(text.data() + start, end - start);
    if (line.ends_with('\r')) line.remove_suffix(1);
    sum += kCount(regex, line);
    start = end + 1;
  }
  return sum;
}

size_t CountLines(const Regex& regex, std::string_view text) {
  return LineMatcher(regex, kLineFeeds).Count(text);
}

}  // namespace

Model FindModel(std::string_view name) {
  if (name == "count" || name == "compile") return CountMatches;
  if (name == "count-spans") return CountMatchedBytes;
  if (name == "count-captures") return CountGroups;
  if (name == "grep") return SumOverLines<CountIfAny>;
  if (name == "grep-captures") return SumOverLines<CountGroups>;
  if (name == "lines") return CountLines;
  if (name != "which") return nullptr;
  return [pairs = std::vector<LinePattern>()](const Regex& regex, std::string_view text) mutable {
    LineMatcher(regex, kLineFeeds).Which(text, pairs);
    return pairs.size();
  };
}

}  // namespace criba::rebar
