#include <criba/lines.h>

#include "engine/api/access.h"
#include "engine/api/compiled.h"
#include "kernels/kernels.h"

namespace criba {
namespace {

using detail::Access;

// Returns `search(finder, lines)`.
template <class Search>
auto Run(const LineMatcher& matcher, std::string_view buffer, const Search& search) {
  const LineFormat format = matcher.format();
  const detail::LineBuffer lines = {buffer, format.terminator,
                                    format.crlf && format.terminator == '\n'};
  return Access::CompiledOf(matcher.regex()).With([&](detail::Scratch& scratch) {
    return search(scratch.lines, lines);
  });
}

}  // namespace

size_t LineMatcher::Count(std::string_view buffer) const {
  return Run(*this, buffer, [](auto& finder, auto& all) { return finder.Count(all); });
}

void LineMatcher::Select(std::string_view buffer, std::vector<Span>& lines, size_t limit) const {
  Run(*this, buffer, [&](auto& finder, auto& all) { finder.Select(all, lines, limit); });
}

void LineMatcher::FindAll(std::string_view buffer, std::vector<Match>& matches) const {
  Run(*this, buffer, [&](auto& finder, auto& all) { finder.FindAll(all, matches); });
}

void LineMatcher::Which(std::string_view buffer, std::vector<LinePattern>& pairs) const {
  Run(*this, buffer, [&](auto& finder, auto& all) { finder.Which(all, pairs); });
}

void LineMatcher::FindGroups(std::string_view buffer, Span line, const Match& match,
                             Groups& groups) const {
  Run(*this, buffer, [&](auto& finder, auto& all) {
    finder.FindGroups(all, line, match, Access::SpansOf(groups));
  });
  Access::Describe(groups, Access::CompiledOf(regex_).names(), buffer, match.pattern);
}

std::string LineMatcher::Explain(std::string_view sample) const {
  return Run(*this, sample, [](auto& finder, auto& all) { return finder.Explain(all); });
}

size_t CountLineEnds(std::string_view buffer, char terminator) {
  return kernels::Active().count_byte(buffer, static_cast<uint8_t>(terminator));
}

}  // namespace criba
