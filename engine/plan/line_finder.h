// One thread's searches of buffers of lines with one Plan: what a LineMatcher can be asked.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/plan/finder.h"
#include "engine/plan/line_buffer.h"
#include "engine/plan/line_searcher.h"
#include "engine/plan/mixed_line_searcher.h"

namespace criba::detail {

class LineFinder {
 public:
  explicit LineFinder(Finder& finder) : finder_(finder), plan_(finder.plan()), mixed_(finder) {}

  size_t Count(const LineBuffer& buffer);
  void Select(const LineBuffer& buffer, std::vector<Span>& lines, size_t limit);
  void FindAll(const LineBuffer& buffer, std::vector<Match>& matches);
  void Which(const LineBuffer& buffer, std::vector<LinePattern>& pairs);
  void FindGroups(const LineBuffer& buffer, Span line, const Match& match,
                  std::vector<Span>& groups);

  std::string Explain(const LineBuffer& sample);

 private:
  // Null if core() is to be used.
  Finder::Rules* RulesFor(const LineBuffer& buffer);
  LineSearcher& core();
  // Calls `visit` on each line that the rules match, for as long as it returns true. With
  // `patterns`, first sets that to those that match the line, in order.
  template <class Visit>
  void ForEachLine(Finder::Rules& rules, const LineBuffer& buffer, std::vector<size_t>* patterns,
                   const Visit& visit);
  [[nodiscard]] bool LinesMakeNoDifference(const LineBuffer& buffer);

  Finder& finder_;
  const Plan& plan_;
  std::optional<LineSearcher> core_;
  MixedLineSearcher mixed_;
  std::vector<Span> lines_;
  std::vector<size_t> matching_;
};

}  // namespace criba::detail
