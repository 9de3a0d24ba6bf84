#include "select/query.h"

#include <criba/automaton.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "io/input.h"
#include "text/split.h"
#include "text/utf8.h"

namespace criba::command {
namespace {

Regex CompileAutomaton(const std::string& path, const Options& options) {
  const auto refusal = [&path](const fa::Error& error) {
    return Refusal(path + (error.line > 0 ? ":" + std::to_string(error.line) : "") + ": " +
                   error.message);
  };
  const fa::Result<fa::Automaton> automaton = fa::ReadFile(path);
  if (!automaton) throw refusal(automaton.error());
  const fa::Result<Regex> regex = fa::Compile(*automaton, options);
  if (!regex) throw refusal(regex.error());
  return *regex;
}

// Whether a pattern has an escape such as \xE9 or \u{44F}, and no flag that would make it a byte.
bool EscapesPastAscii(std::string_view pattern) {
  bool found = false;
  for (size_t at = 0; (at = pattern.find('\\', at)) != std::string_view::npos; at += 2) {
    if (at + 2 >= pattern.size()) break;
    const size_t kind = std::string_view("xuU").find(pattern[at + 1]);
    if (kind == std::string_view::npos) continue;
    const std::string_view digits =
        pattern[at + 2] == '{' ? pattern.substr(at + 3) : pattern.substr(at + 2, 2 << kind);
    uint32_t code = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), code, 16);
    found = found || code >= 0x80;
  }
  return found && pattern.find("-u") == std::string_view::npos;
}

bool HasGroup(const Regex& regex, std::string_view name) {
  size_t number = SIZE_MAX;
  if (name.find_first_not_of("0123456789") == std::string_view::npos) {
    std::from_chars(name.data(), name.data() + name.size(), number);
  }
  for (size_t pattern = 0; pattern < regex.pattern_count(); ++pattern) {
    if (number < regex.group_count(pattern) || regex.GroupNumber(name, pattern)) return true;
  }
  return false;
}

// Groups::Expand gives nothing for a group that does not exist, which would hide a slip.
void WarnOfUnknownGroups(std::string_view replacement, const Regex& regex, Output& out) {
  if (replacement.find('$') == std::string_view::npos) return;
  const Regex reference =
      *Regex::Compile(R"(\$(?:\$|([0-9]+|[A-Za-z_]\w*)|\{([^}]+)\}))", {.unicode = false});
  for (const Groups& groups : reference.FindAllGroups(replacement)) {
    const std::optional<std::string_view> name = groups[1] ? groups[1] : groups[2];
    if (name && !HasGroup(regex, *name)) {
      out.Warn("warning: --replace names " + std::string(*groups[0]) +
               ", but no pattern has that group; write $$ for a dollar sign");
    }
  }
}

}  // namespace

void PatternList::AddArgument(const std::string& text) {
  const Origin& origin = origins_.emplace_back(Origin{"", text + '\n', patterns_.size()});
  for (const std::string_view pattern : Split(origin.text, '\n')) patterns_.push_back(pattern);
}

void PatternList::AddFile(const std::string& path, const Settings& settings, Output& out) {
  const Origin& origin = origins_.emplace_back(
      Origin{path, ReadListFile(path, settings.decode.encoding), patterns_.size()});
  const bool crlf = settings.match.format.crlf;
  const bool cr_only = crlf && origin.text.find('\n') == std::string::npos;
  for (std::string_view pattern : Split(origin.text, cr_only ? '\r' : '\n')) {
    if (crlf && pattern.ends_with('\r')) pattern.remove_suffix(1);
    patterns_.push_back(pattern);
  }
  const std::span added = std::span(patterns_).subspan(origin.first);
  const auto warn_of_first = [&](const auto& is_odd, const std::string& warning) {
    const auto odd = std::ranges::find_if(added, is_odd);
    if (odd == added.end()) return;
    out.Warn(path + ":" + std::to_string(odd - added.begin() + 1) + ": warning: " + warning);
  };
  const Options& options = settings.match.options;
  warn_of_first(&std::string_view::empty, options.whole_text
                                              ? "an empty pattern matches every empty line"
                                              : "an empty pattern matches every line");
  if (options.unicode && !IsValidUtf8(origin.text)) {
    warn_of_first([](std::string_view pattern) { return !IsValidUtf8(pattern); },
                  "the pattern is not UTF-8, and matches only the same bytes; name the encoding, "
                  "as in --encoding latin1");
  }
}

bool PatternList::NeedsUtf8(const Options& options) const {
  if (!options.unicode) return false;
  const bool escapes = options.syntax == Syntax::kDefault || options.syntax == Syntax::kBoolean;
  return std::ranges::any_of(origins_, [escapes](const Origin& origin) {
    const std::string& text = origin.text;
    return IsAscii(text) ? escapes && EscapesPastAscii(text) : IsValidUtf8(text);
  });
}

Regex PatternList::Compile(const Options& options) const {
  const Result<Regex> regex = Regex::CompileSet(patterns_, options);
  if (regex) return *regex;
  const Error& error = regex.error();
  if (error.pattern >= patterns_.size()) throw Refusal(error.message);
  const std::string_view pattern = patterns_[error.pattern];
  const Origin& origin =
      *std::prev(std::ranges::upper_bound(origins_, error.pattern, {}, &Origin::first));
  const std::string line = std::to_string(error.pattern - origin.first + 1);
  throw Refusal((origin.path.empty() ? "" : origin.path + ":" + line + ": ") + error.Show(pattern));
}

Query::Query(const Settings& settings, Output& out)
    : matcher_(CompileMain(settings, out), settings.match.format) {
  for (const std::string& text : settings.match.required) AddFilter(text, true, settings.match);
  for (const std::string& text : settings.match.forbidden) AddFilter(text, false, settings.match);
  if (settings.print.replacement) {
    WarnOfUnknownGroups(*settings.print.replacement, matcher_.regex(), out);
  }
}

Regex Query::CompileMain(const Settings& settings, Output& out) {
  const MatchSettings& match = settings.match;
  if (match.automaton) {
    list_.AddArgument(*match.automaton);
    return CompileAutomaton(*match.automaton, match.options);
  }
  for (const PatternSource& source : match.patterns) {
    if (source.is_file) {
      list_.AddFile(source.text, settings, out);
    } else {
      list_.AddArgument(source.text);
    }
  }
  needs_utf8_ = list_.NeedsUtf8(match.options);
  return list_.Compile(match.options);
}

void Query::AddFilter(const std::string& text, bool required, const MatchSettings& settings) {
  PatternList list;
  list.AddArgument(text);
  needs_utf8_ = needs_utf8_ || list.NeedsUtf8(settings.options);
  filters_.push_back({LineMatcher(list.Compile(settings.options), settings.format), required});
}

std::string Query::Explain(std::string_view sample) const {
  std::string text;
  const auto add = [&](const LineMatcher& matcher) {
    text += matcher.Explain(sample);
    if (!text.ends_with('\n')) text += '\n';
  };
  add(matcher_);
  for (const Filter& filter : filters_) {
    text += filter.required ? "Then, for --and:\n" : "Then, for --not:\n";
    add(filter.matcher);
  }
  return text;
}

}  // namespace criba::command
