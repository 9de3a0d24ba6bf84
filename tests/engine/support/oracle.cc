#include "tests/engine/support/oracle.h"

#include <criba/stream.h>

#include <algorithm>
#include <tuple>

#include "engine/api/access.h"
#include "engine/api/compiled.h"
#include "engine/api/parallel_search.h"
#include "engine/match/pike_vm.h"

namespace criba::testing {
namespace {

using std::to_string;

const detail::Plan& PlanOf(const Regex& regex) { return detail::Access::CompiledOf(regex).plan(); }

std::string Describe(size_t number) { return to_string(number); }
std::string Describe(Span span) {
  return span.set() ? to_string(span.start) + "-" + to_string(span.end) : "unset";
}
std::string Describe(const Match& m) {
  return to_string(m.pattern) + ":" + Describe(Span{m.start, m.end});
}
std::string Describe(const LinePattern& pair) {
  return to_string(pair.pattern) + ":" + Describe(pair.line);
}
std::string Describe(const StreamEvent& event) {
  return to_string(event.pattern) + ":" + to_string(event.end);
}
std::string Describe(const Found& found) {
  std::string text = to_string(found.pattern) + ":";
  for (const Span span : found.groups) text += "(" + Describe(span) + ")";
  return text;
}

// Keeps the first difference.
class Verdict {
 public:
  template <class T>
  void Compare(std::string_view what, const std::vector<T>& wanted, const std::vector<T>& got) {
    if (!text.empty() || wanted == got) return;
    const auto [a, b] = std::mismatch(wanted.begin(), wanted.end(), got.begin(), got.end());
    text = std::string(what) + " of regex " + to_string(regex) + ", item " +
           to_string(a - wanted.begin()) + ": wanted " +
           (a == wanted.end() ? "nothing" : Describe(*a)) + ", got " +
           (b == got.end() ? "nothing" : Describe(*b));
  }
  void Compare(std::string_view what, size_t wanted, size_t got) {
    Compare(what, std::vector{wanted}, std::vector{got});
  }

  size_t regex = 0;
  std::string text;
};

template <class T>
std::vector<T> First(const std::vector<T>& all, size_t count = 1) {
  return {all.begin(), all.begin() + static_cast<ptrdiff_t>(std::min(count, all.size()))};
}

Found FoundOf(const Groups& groups) {
  return {groups.pattern(), {groups.spans().begin(), groups.spans().end()}};
}

std::vector<Found> Maybe(bool found, const Groups& groups) {
  return found ? std::vector{FoundOf(groups)} : std::vector<Found>();
}

std::vector<Match> MatchesOf(const std::vector<Found>& all) {
  std::vector<Match> matches(all.size());
  std::transform(all.begin(), all.end(), matches.begin(), [](const Found& f) { return f.match(); });
  return matches;
}

}  // namespace

struct Oracle::Machine {
  Machine(const detail::Plan& plan, size_t index)
      : pattern(plan.pattern(index)),
        tree(plan.patterns(), {{pattern.root, 0}}),
        nfa(tree, detail::Direction::kForward) {}

  detail::Pattern pattern;
  detail::Tree tree;
  detail::Nfa nfa;
  detail::PikeVm vm;
};

Oracle::Oracle(const Regex& regex) : regex_(regex) {
  for (size_t i = 0; i < regex.pattern_count(); ++i) {
    machines_.push_back(std::make_unique<Machine>(PlanOf(regex), i));
  }
}

Oracle::~Oracle() = default;

std::optional<Found> Oracle::Find(size_t pattern, const Input& input, size_t from, bool to_end) {
  Machine& machine = *machines_[pattern];
  size_t end = input.window.end;
  if (machine.tree.units.encoding == detail::Encoding::kUtf8) {
    if (input.anchored && !detail::IsCharBoundary(input.text, from)) return std::nullopt;
    if (to_end && !detail::IsCharBoundary(input.text, end)) return std::nullopt;
    from = detail::NextCharBoundary(input.text, from);
    end = detail::CharStart(input.text, end);
  }
  if (from > end) return std::nullopt;
  Found found = {pattern, std::vector<Span>(machine.pattern.group_count)};
  const detail::Query query = {input.text, from, end, end, input.anchored, to_end};
  const bool longest = PlanOf(regex_).patterns().options().longest;
  detail::Outcome outcome;
  if (!machine.vm.Find(machine.nfa, longest, query, found.groups, outcome)) return std::nullopt;
  return found;
}

std::vector<Found> Oracle::FindAll(const std::vector<Input>& texts) {
  const bool longest = PlanOf(regex_).patterns().options().longest;
  std::vector<Found> all;
  std::vector<std::optional<Found>> nexts(machines_.size());
  for (size_t from = texts.empty() ? 0 : texts[0].window.start, round = 0;; ++round) {
    const Found* best = nullptr;
    const auto rank = [&](const Found& f) {
      return std::tuple(f.groups[0].start, longest ? ~f.groups[0].end : 0);
    };
    for (size_t i = 0; i < nexts.size(); ++i) {
      if (round == 0 || texts[i].anchored || (nexts[i] && nexts[i]->groups[0].start < from)) {
        nexts[i] = Find(i, texts[i], from);
      }
      if (nexts[i] && (best == nullptr || rank(*nexts[i]) < rank(*best))) best = &*nexts[i];
    }
    if (best == nullptr) return all;
    const Span span = best->groups[0];
    if (span.size() > 0 || all.empty() || all.back().groups[0].end != span.end) {
      all.push_back(*best);
    }
    from = span.end + (span.size() == 0 ? 1 : 0);
  }
}

std::vector<Found> Oracle::FindAll(const Input& input) {
  return FindAll(std::vector(machines_.size(), input));
}

std::string Oracle::CompareSearches(const std::vector<Regex>& regexes, const Input& input) {
  const std::vector<Found> all = FindAll(input);
  const std::vector<Match> matches = MatchesOf(all);
  std::vector<Match> each;
  std::vector<size_t> which;
  std::vector<Found> full;
  for (size_t i = 0; i < machines_.size(); ++i) {
    const auto found = Find(i, input, input.window.start);
    if (!found) continue;
    each.push_back(found->match());
    which.push_back(i);
    const auto covering = Find(i, input.Anchored(), input.window.start, true);
    if (covering && full.empty()) full.push_back(*covering);
  }

  Verdict verdict;
  for (const Regex& regex : regexes) {
    verdict.Compare("Test", First(all).size(), regex.Test(input) ? 1 : 0);
    const std::optional<Match> first = regex.Find(input);
    verdict.Compare("Find", First(matches), first ? std::vector{*first} : std::vector<Match>());
    std::vector<Match> got;
    for (const Match& match : regex.FindAll(input)) got.push_back(match);
    verdict.Compare("FindAll", matches, got);
    verdict.Compare("FindAllInParts", matches,
                    detail::FindAllInParts(regex, input, 2 + input.text.size() % 7));
    std::vector<Found> got_groups;
    for (const Groups& groups : regex.FindAllGroups(input)) got_groups.push_back(FoundOf(groups));
    verdict.Compare("FindAllGroups", all, got_groups);
    Groups groups;
    verdict.Compare("Find with groups", First(all), Maybe(regex.Find(input, groups), groups));
    verdict.Compare("FullMatch", full.size(), regex.FullMatch(input) ? 1 : 0);
    verdict.Compare("FullMatch with groups", full, Maybe(regex.FullMatch(input, groups), groups));
    std::vector<size_t> patterns;
    regex.Which(input, patterns);
    verdict.Compare("Which", which, patterns);
    regex.FindEach(input, got);
    verdict.Compare("FindEach", each, got);
    ++verdict.regex;
  }
  return verdict.text;
}

std::string Oracle::CompareLines(const std::vector<Regex>& regexes, std::string_view buffer,
                                 LineFormat format) {
  std::vector<Span> lines;
  std::vector<LinePattern> pairs;
  std::vector<Found> all;
  std::vector<Span> line_of_match;
  for (Span line = {0, 0}; line.start < buffer.size(); line.start = line.end + 1) {
    line.end = std::min(buffer.find(format.terminator, line.start), buffer.size());
    const bool crlf = format.crlf && buffer.substr(line.start, line.size() + 1).ends_with("\r\n") &&
                      format.terminator == '\n';
    std::vector<Input> texts;
    for (size_t i = 0; i < machines_.size(); ++i) {
      texts.emplace_back(buffer.substr(
          line.start, line.size() - (crlf && !machines_[i]->pattern.names_cr ? 1 : 0)));
      if (Find(i, texts[i], 0)) pairs.push_back({line, i});
    }
    if (pairs.empty() || pairs.back().line != line) continue;
    lines.push_back(line);
    for (Found& found : FindAll(texts)) {
      for (Span& span : found.groups) {
        if (span.set()) span = {line.start + span.start, line.start + span.end};
      }
      all.push_back(found);
      line_of_match.push_back(line);
    }
  }

  Verdict verdict;
  for (const Regex& regex : regexes) {
    const LineMatcher matcher(regex, format);
    verdict.Compare("Count", lines.size(), matcher.Count(buffer));
    std::vector<Span> got_lines;
    matcher.Select(buffer, got_lines);
    verdict.Compare("Select", lines, got_lines);
    matcher.Select(buffer, got_lines, 2);
    verdict.Compare("Select with a limit", First(lines, 2), got_lines);
    std::vector<LinePattern> got_pairs;
    matcher.Which(buffer, got_pairs);
    verdict.Compare("Which of lines", pairs, got_pairs);
    std::vector<Match> got_matches;
    matcher.FindAll(buffer, got_matches);
    verdict.Compare("FindAll of lines", MatchesOf(all), got_matches);
    for (size_t i = 0; i < all.size(); i += 1 + all.size() / 8) {
      Groups groups;
      matcher.FindGroups(buffer, line_of_match[i], all[i].match(), groups);
      verdict.Compare("FindGroups", std::vector{all[i]}, Maybe(true, groups));
    }
    ++verdict.regex;
  }
  return verdict.text;
}

std::string Oracle::CompareStream(const Regex& regex, std::string_view text,
                                  const std::vector<size_t>& cuts) {
  std::vector<StreamEvent> wanted;
  for (size_t end = 0; end <= text.size(); ++end) {
    for (size_t i = 0; i < machines_.size(); ++i) {
      if (Find(i, Input(text).Within(0, end), 0, true)) wanted.push_back({i, end});
    }
  }
  Stream stream(regex);
  std::vector<StreamEvent> got;
  const auto keep = [&](std::span<const StreamEvent> events) {
    got.insert(got.end(), events.begin(), events.end());
  };
  size_t from = 0;
  for (const size_t cut : cuts) {
    // A piece of its own shows any look at its neighbours to the sanitizers.
    keep(stream.Feed(std::string(text.substr(from, cut - from))));
    from = cut;
  }
  keep(stream.Feed(text.substr(from)));
  keep(stream.Finish());
  Verdict verdict;
  verdict.Compare("Stream", wanted, got);
  return verdict.text;
}

detail::Paths PathsOf(const Regex& regex) {
  return detail::Access::CompiledOf(regex).With(
      [](detail::Scratch& scratch) { return scratch.finder.paths(); });
}

std::string Show(std::string_view text) {
  constexpr size_t kMostShown = 400;
  std::string shown = "\"";
  for (const char c : text.substr(0, kMostShown)) {
    const auto byte = static_cast<uint8_t>(c);
    const bool plain = byte >= ' ' && byte <= '~';
    shown += plain ? std::string{c}
                   : std::string{'\\', 'x', "0123456789ABCDEF"[byte >> 4],
                                 "0123456789ABCDEF"[byte & 15]};
  }
  return shown + (text.size() > kMostShown ? "\"... (" + to_string(text.size()) + " bytes)" : "\"");
}

std::string Show(const std::vector<std::string>& patterns, const Options& options) {
  std::string shown;
  for (size_t i = 0; i < patterns.size(); ++i) shown += to_string(i) + ": " + patterns[i] + "\n";
  const auto flag = [&](bool set, const char* name) { shown += set ? name : ""; };
  flag(options.ignore_case, "ignore_case ");
  flag(!options.unicode, "no_unicode ");
  flag(options.match_invalid_utf8, "match_invalid_utf8 ");
  flag(options.whole_words, "whole_words ");
  flag(options.whole_text, "whole_text ");
  flag(options.longest, "longest ");
  return shown + "budget " + to_string(options.memory_budget);
}

}  // namespace criba::testing
