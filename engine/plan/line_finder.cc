#include "engine/plan/line_finder.h"

#include <algorithm>

#include "engine/plan/explain.h"

namespace criba::detail {

Finder::Rules* LineFinder::RulesFor(const LineBuffer& buffer) {
  const bool by_rules =
      (buffer.crlf && plan_.mixes_cr()) || plan_.PrefersRulesForLines(buffer.text);
  return by_rules ? &finder_.rules(buffer.text) : nullptr;
}

LineSearcher& LineFinder::core() {
  if (!core_) {
    core_.emplace(finder_.core(), plan_.pattern_count() > 0 && plan_.pattern(0).names_cr);
  }
  return *core_;
}

template <class Visit>
void LineFinder::ForEachLine(Finder::Rules& rules, const LineBuffer& buffer,
                             std::vector<size_t>* patterns, const Visit& visit) {
  const size_t size = buffer.text.size();
  const bool all_see_alike = !buffer.crlf || !plan_.mixes_cr();
  rules.lines.Begin(buffer);
  for (size_t from = 0; from < size;) {
    if (all_see_alike && rules.relay.on_dfa()) {
      const Span line = {from, buffer.EndOf(from)};
      const Verdict verdict =
          rules.relay.Search(buffer.Visible(line, plan_.pattern(0).names_cr), patterns);
      if (verdict == Verdict::kFound && !visit(line)) return;
      if (verdict != Verdict::kGaveUp) from = line.end + 1;
      continue;
    }
    const size_t leg_end =
        std::min(size, buffer.EndOf(std::min(size, from + DfaRelay::kLegBytes)) + 1);
    for (size_t at = from; at < leg_end;) {
      const Span line = rules.lines.Next(at, leg_end, patterns);
      if (!line.set()) break;
      if (patterns != nullptr) Finder::RulesToPatterns(rules.hits.rules(), *patterns);
      at = line.end + 1;
      if (!visit(line)) return rules.relay.SievesRead(at - from);
    }
    rules.relay.SievesRead(leg_end - std::exchange(from, leg_end));
  }
}

size_t LineFinder::Count(const LineBuffer& buffer) {
  Finder::Rules* rules = RulesFor(buffer);
  if (rules == nullptr) {
    core().Begin(buffer);
    return core().Count();
  }
  size_t count = 0;
  ForEachLine(*rules, buffer, nullptr, [&](Span) { return ++count > 0; });
  return count;
}

void LineFinder::Select(const LineBuffer& buffer, std::vector<Span>& lines, size_t limit) {
  lines.clear();
  if (limit == 0) return;
  Finder::Rules* rules = RulesFor(buffer);
  if (rules == nullptr) {
    core().Begin(buffer);
    return core().Select(lines, limit);
  }
  ForEachLine(*rules, buffer, nullptr, [&](Span line) {
    lines.push_back(line);
    return lines.size() < limit;
  });
}

void LineFinder::Which(const LineBuffer& buffer, std::vector<LinePattern>& pairs) {
  pairs.clear();
  if (plan_.pattern_count() == 1) {
    Select(buffer, lines_, kNoLimit);
    for (const Span line : lines_) pairs.push_back({line, 0});
    return;
  }
  ForEachLine(finder_.rules(buffer.text), buffer, &matching_, [&](Span line) {
    for (const size_t pattern : matching_) pairs.push_back({line, pattern});
    return true;
  });
}

// Whether the matches in the buffer as one text are those in its lines.
bool LineFinder::LinesMakeNoDifference(const LineBuffer& buffer) {
  if (RulesFor(buffer) != nullptr) return false;
  const bool hides_cr = buffer.crlf && buffer.text.find('\r') != std::string_view::npos;
  return LineSearcher::LinesMakeNoDifference(plan_.whole().tree(), buffer.terminator, hides_cr);
}

void LineFinder::FindAll(const LineBuffer& buffer, std::vector<Match>& matches) {
  matches.clear();
  const auto find_in = [&](std::string_view text, size_t offset) {
    finder_.Begin(text);
    std::array<Match, 64> batch;
    for (size_t count = batch.size(); count == batch.size();) {
      count = finder_.Fill(batch);
      for (const Match& match : std::span(batch).first(count)) {
        matches.push_back({offset + match.start, offset + match.end, match.pattern});
      }
    }
  };
  if (LinesMakeNoDifference(buffer)) return find_in(buffer.text, 0);
  Select(buffer, lines_, kNoLimit);
  for (const Span line : lines_) {
    if (plan_.mixes_cr() && buffer.Visible(line, false).size() < line.size()) {
      mixed_.FindAll(buffer, line, matches);
    } else {
      find_in(buffer.Visible(line, plan_.pattern(0).names_cr), line.start);
    }
  }
}

void LineFinder::FindGroups(const LineBuffer& buffer, Span line, const Match& match,
                            std::vector<Span>& groups) {
  finder_.FindGroups(buffer.Visible(line, plan_.pattern(match.pattern).names_cr),
                     {match.start - line.start, match.end - line.start, match.pattern}, groups);
  for (Span& group : groups) {
    if (group.set()) group = {line.start + group.start, line.start + group.end};
  }
}

std::string LineFinder::Explain(const LineBuffer& sample) {
  const Finder::Rules* rules = RulesFor(sample);
  return rules != nullptr ? DescribeRules(rules->hits.rules()) : core().Explain(sample);
}

}  // namespace criba::detail
