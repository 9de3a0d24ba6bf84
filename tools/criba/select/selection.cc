#include "select/selection.h"

#include <algorithm>

#include "text/line_edges.h"

namespace criba::command {
namespace {

// Keeps the lines that pass `filter`. Each run of adjacent lines is searched as one buffer.
void Apply(const Query::Filter& filter, std::string_view text, Selection& selection) {
  std::vector<Span>& lines = selection.lines;
  size_t kept = 0;
  for (size_t first = 0, last = 0; first < lines.size(); first = ++last) {
    while (last + 1 < lines.size() && lines[last + 1].start == lines[last].end + 1) ++last;
    const size_t start = lines[first].start;
    filter.matcher.Select(text.substr(start, lines[last].end + 1 - start), selection.scratch);
    auto hit = selection.scratch.begin();
    for (size_t i = first; i <= last; ++i) {
      const bool matched = hit != selection.scratch.end() && start + hit->start == lines[i].start;
      if (matched) ++hit;
      if (matched == filter.required) lines[kept++] = lines[i];
    }
  }
  lines.resize(kept);
}

}  // namespace

bool ShowsMatches(const PrintSettings& print) {
  return print.only_matching || print.colored || print.replacement || print.json;
}

void Selection::Truncate(size_t most) {
  count = std::min(count, most);
  if (lines.size() > most) lines.resize(most);
}

Selector::Selector(const Query& query, const Settings& settings)
    : query_(query),
      settings_(settings),
      terminator_(settings.match.format.terminator),
      limit_(settings.max_count),
      filtered_(!query.filters().empty() || settings.binary == Binary::kSkip) {
  const PrintSettings& print = settings.print;
  switch (print.report) {
    case Report::kLines:
      if (settings.match.invert) break;
      if (ShowsMatches(print) && !filtered_ && limit_ == UINT64_MAX) need_ = Need::kMatches;
      if (print.which && (print.json || !print.only_matching)) need_ = Need::kPatterns;
      break;
    case Report::kCount:
      if (!filtered_ && limit_ == UINT64_MAX) need_ = Need::kCount;
      break;
    case Report::kRuleCounts:
      need_ = Need::kPatterns;
      break;
    default:
      limit_ = std::min<uint64_t>(limit_, 1);
  }
}

void Selector::Select(std::string_view text, Selection& selection) const {
  const LineMatcher& matcher = query_.matcher();
  const bool invert = settings_.match.invert;
  selection.lines.clear();
  selection.has_matches = need_ == Need::kMatches && text.size() < kLongChunk;
  if (need_ == Need::kCount) {
    selection.count = matcher.Count(text);
    if (invert) {
      const size_t lines = CountLineEnds(text, terminator_) + (text.ends_with(terminator_) ? 0 : 1);
      selection.count = (text.empty() ? 0 : lines) - selection.count;
    }
    return;
  }
  if (selection.has_matches) {
    SelectByMatches(text, selection);
  } else if (need_ == Need::kPatterns) {
    SelectByPatterns(text, selection);
  } else {
    matcher.Select(text, selection.lines, invert || filtered_ ? SIZE_MAX : limit_);
    if (invert) Invert(text, selection);
  }
  for (const Query::Filter& filter : query_.filters()) Apply(filter, text, selection);
  if (settings_.binary == Binary::kSkip) {
    std::erase_if(selection.lines,
                  [text](Span line) { return HoldsNul(text.substr(line.start, line.size())); });
  }
  selection.count = selection.lines.size();
}

void Selector::SelectByMatches(std::string_view text, Selection& selection) const {
  query_.matcher().FindAll(text, selection.matches);
  size_t next_line = 0;
  for (const Match& match : selection.matches) {
    if (match.start < next_line) continue;
    const Span line{LineStart(text, match.start, terminator_),
                    LineEnd(text, match.end, terminator_)};
    selection.lines.push_back(line);
    next_line = line.end + 1;
  }
}

void Selector::SelectByPatterns(std::string_view text, Selection& selection) const {
  query_.matcher().Which(text, selection.patterns);
  for (const LinePattern& pair : selection.patterns) {
    if (selection.lines.empty() || selection.lines.back() != pair.line) {
      selection.lines.push_back(pair.line);
    }
  }
}

void Selector::Invert(std::string_view text, Selection& selection) const {
  std::swap(selection.lines, selection.scratch);
  selection.lines.clear();
  auto matched = selection.scratch.begin();
  for (size_t start = 0; start < text.size();) {
    if (matched != selection.scratch.end() && matched->start == start) {
      start = (matched++)->end + 1;
    } else {
      selection.lines.push_back({start, LineEnd(text, start, terminator_)});
      start = selection.lines.back().end + 1;
    }
  }
}

}  // namespace criba::command
