// The matches, groups and patterns of the lines that a chunk shows, taken in order. They come from
// the chunk's Selection where it has them, and are searched for where it has not.
#pragma once

#include <criba/lines.h>

#include <span>
#include <string>
#include <vector>

#include "select/context.h"
#include "select/selection.h"

namespace criba::command {

class LineDetails {
 public:
  LineDetails(const LineMatcher& matcher, const Selection& selection, uint64_t chunk_offset)
      : matcher_(matcher), selection_(selection), chunk_offset_(chunk_offset) {}

  // Positions are from the start of the line.
  template <class Visit>
  void ForEachMatch(const ShownLine& line, Visit visit) {
    if (selection_.has_matches) {
      const size_t start = line.offset - chunk_offset_;
      const std::vector<Match>& all = selection_.matches;
      for (; next_match_ < all.size() && all[next_match_].start <= start + line.text.size();
           ++next_match_) {
        const Match& match = all[next_match_];
        if (match.start >= start) {
          visit(Match{match.start - start, match.end - start, match.pattern});
        }
      }
    } else if (line.text.size() >= kLongChunk && !line.text.ends_with('\r')) {
      // With no CR to set aside, the line is just a text, whose matches need not be stored.
      for (const Match& match : matcher_.regex().FindAll(line.text)) visit(match);
    } else {
      matcher_.FindAll(line.whole, matches_);
      for (const Match& match : matches_) visit(match);
    }
  }

  // These two last until the next call.
  const Groups& GroupsOf(const ShownLine& line, const Match& match) {
    matcher_.FindGroups(line.whole, {0, line.text.size()}, match, groups_);
    return groups_;
  }

  std::string_view Replacement(const ShownLine& line, const Match& match, const std::string& form) {
    if (form.find('$') == std::string::npos) return form;
    expanded_.clear();
    GroupsOf(line, match).Expand(form, expanded_);
    return expanded_;
  }

  // Appends the numbers of the patterns that match a selected line, with commas between.
  void AppendPatterns(const ShownLine& line, Output& out) {
    const size_t start = line.offset - chunk_offset_;
    const std::vector<LinePattern>& all = selection_.patterns;
    bool first = true;
    for (; next_pattern_ < all.size() && all[next_pattern_].line.start <= start; ++next_pattern_) {
      if (all[next_pattern_].line.start < start) continue;
      if (!std::exchange(first, false)) out.Append(',');
      out.AppendNumber(all[next_pattern_].pattern + 1);
    }
  }

  [[nodiscard]] const Regex& regex() const { return matcher_.regex(); }

 private:
  const LineMatcher& matcher_;
  const Selection& selection_;
  uint64_t chunk_offset_;
  size_t next_match_ = 0;
  size_t next_pattern_ = 0;
  std::vector<Match> matches_;
  Groups groups_;
  std::string expanded_;
};

}  // namespace criba::command
