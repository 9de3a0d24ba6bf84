#include "answers.h"

#include <algorithm>
#include <cstdio>
#include <numeric>
#include <vector>

namespace criba::fa_tool {
namespace {

using std::to_string;

bool IsControl(char c) { return static_cast<unsigned char>(c) < ' ' || c == 0x7F; }

// A JSON string, given valid UTF-8.
std::string Quoted(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '\n' || c == '\t') {
      quoted += c == '\n' ? "\\n" : "\\t";
    } else if (IsControl(c)) {
      char escape[8];
      std::snprintf(escape, sizeof escape, "\\u%04x", c);
      quoted += escape;
    } else {
      if (c == '"' || c == '\\') quoted += '\\';
      quoted += c;
    }
  }
  return quoted + '"';
}

// A word in a sentence.
std::string Shown(std::string_view word) { return word.empty() ? "ε" : Quoted(word); }

// A word on a line of its own, quoted only if it would be misread.
std::string Listed(const std::string& word) {
  const bool plain = !word.empty() && word != "ε" && word[0] != '"' && word[0] != ' ' &&
                     word.back() != ' ' && std::ranges::none_of(word, IsControl);
  return plain ? word : Shown(word);
}

template <class Items, class Spell>
std::string Joined(const Items& items, std::string_view separator, Spell spell) {
  std::string text;
  for (const auto& item : items) {
    text.append(&item == &items[0] ? "" : separator).append(spell(item));
  }
  return text;
}

std::string SetOf(const fa::Automaton& a, const std::vector<fa::State>& states) {
  return '{' + Joined(states, ",", [&](fa::State state) { return Listed(a.StateName(state)); }) +
         '}';
}

bool Has(const fa::Automaton& a, std::string_view word) { return Must(fa::Accepts(a, word)); }

std::string Disagreement(const Job& job, const fa::Verdict& verdict) {
  const size_t accepts = verdict.in_first ? 0 : 1;
  return "no: " + Shown(verdict.witness) + " is accepted by " + job.Name(accepts) + " but not by " +
         job.Name(1 - accepts);
}

bool Compare(Job& job, decltype(fa::IsSubset) question) {
  const fa::Automaton a = job.Load(0);
  const fa::Automaton b = job.Load(1);
  const fa::Verdict verdict = Must(question(a, b, job.settings()));
  job.Print(verdict.holds ? "yes" : Disagreement(job, verdict));
  return verdict.holds;
}

}  // namespace

bool Run(Job& job) {
  const fa::Automaton a = job.Load(0);
  const bool accepted = Must(fa::Accepts(a, job.Word(1, a), job.settings()));
  job.Print(accepted ? "yes" : "no");
  return accepted;
}

bool Equivalent(Job& job) { return Compare(job, fa::AreEquivalent); }

bool Subset(Job& job) { return Compare(job, fa::IsSubset); }

bool Isomorphic(Job& job) {
  const fa::Automaton a = job.Load(0);
  const fa::Automaton b = job.Load(1);
  if (Must(fa::AreIsomorphic(a, b, job.settings()))) {
    job.Print("yes");
    return true;
  }
  // The answer stands even if the reason is too costly to find.
  const fa::Answer<fa::Verdict> same = fa::AreEquivalent(a, b, job.settings());
  job.Print(same.failed() ? "no"
            : same->holds ? "no, though they accept the same words"
                          : Disagreement(job, *same));
  return false;
}

bool Closure(Job& job) {
  const fa::Automaton a = job.Load(0);
  std::vector<fa::State> states;
  for (const std::string& name : std::span(job.arguments().operands).subspan(1)) {
    const std::optional<fa::State> state = a.FindState(name);
    if (!state) throw Failure{job.Name(0) + " has no state " + Quoted(name)};
    states.push_back(*state);
  }
  job.Print(SetOf(a, Must(fa::EpsilonClosure(a, states))));
  return true;
}

bool ToRegex(Job& job) {
  job.Print(Must(fa::ToPattern(job.Load(0), job.settings())));
  return true;
}

bool Info(Job& job) {
  const fa::Automaton a = job.Load(0);
  const fa::Verdict empty = Must(fa::IsEmpty(a, job.settings()));
  const fa::Summary summary = Must(fa::Summarize(a, job.settings()));
  const bool json = job.arguments().json;
  const auto flag = [&](bool b) { return json ? (b ? "true" : "false") : (b ? "yes" : "no"); };
  const auto states = [&](const std::vector<fa::State>& list) {
    if (!json) return SetOf(a, list);
    return '[' + Joined(list, ", ", [&](fa::State s) { return Quoted(a.StateName(s)); }) + ']';
  };
  std::vector<fa::Symbol> symbols(a.symbol_count());
  std::iota(symbols.begin(), symbols.end(), 0);
  const std::string alphabet = Joined(symbols, json ? ", " : " ", [&](fa::Symbol symbol) {
    return json ? Quoted(a.SymbolName(symbol)) : a.SymbolName(symbol);
  });
  const std::string none = json ? "null" : "none";
  std::string loop = none;
  if (const std::optional<fa::Pumping>& p = summary.infinite) {
    loop = json ? "{\"prefix\": " + Quoted(p->prefix) + ", \"loop\": " + Quoted(p->loop) +
                      ", \"suffix\": " + Quoted(p->suffix) + '}'
                : Shown(p->prefix) + ' ' + Shown(p->loop) + "* " + Shown(p->suffix);
  }
  const std::vector<std::pair<std::string, std::string>> fields = {
      {"states", to_string(a.state_count())},
      {"transitions", to_string(a.arc_count())},
      {"alphabet", json ? '[' + alphabet + ']' : alphabet},
      {"deterministic", flag(a.deterministic())},
      {"empty", flag(empty.holds)},
      {"shortest", empty.holds ? none
                   : json      ? Quoted(empty.witness)
                               : Shown(empty.witness)},
      {"finite", flag(!summary.infinite)},
      {"pumping", loop},
      {"dead", states(summary.dead)},
      {"unreachable", states(summary.unreachable)}};
  const std::string text = Joined(fields, json ? ", " : "\n", [&](const auto& field) {
    return (json ? Quoted(field.first) : field.first) + ": " + field.second;
  });
  job.Print(json ? '{' + text + '}' : text);
  return true;
}

bool Words(Job& job) {
  const auto words = Must(fa::Words(job.Load(0), job.arguments().word_count, job.settings()));
  for (const std::string& word : words) job.Print(Listed(word));
  return true;
}

bool Classes(Job& job) {
  // The pairs of more classes than this would fill many screens.
  constexpr size_t kMostPaired = 32;
  const fa::Automaton a = Must(fa::Minimize(job.Load(0), job.settings()));
  const std::vector<std::string> words = Must(fa::Classes(a, job.SilentSettings()));
  job.Print(to_string(words.size()) + (words.size() == 1 ? " class" : " classes") +
            ", each by a shortest word:");
  const bool paired = words.size() <= kMostPaired;
  for (const std::string& word : words) {
    job.Print("  " + Shown(word) + (Has(a, word) ? "  accepted" : ""));
  }
  if (!paired) job.Print("For a suffix that separates two of them, use the verb distinguish.");
  if (paired && words.size() > 1) job.Print("Shortest suffixes that separate them:");
  for (size_t i = 0; paired && i < words.size(); ++i) {
    for (size_t j = i + 1; j < words.size(); ++j) {
      job.Print("  " + Shown(words[i]) + " and " + Shown(words[j]) + ": " +
                Shown(Must(fa::Distinguish(a, words[i], words[j])).value().suffix));
    }
  }
  return true;
}

bool Distinguish(Job& job) {
  const fa::Automaton a = job.Load(0);
  const std::string u = job.Word(1, a);
  const std::string v = job.Word(2, a);
  const std::optional<fa::Separation> apart = Must(fa::Distinguish(a, u, v, job.settings()));
  job.Print(apart ? "yes: the suffix " + Shown(apart->suffix) + " is accepted after " +
                        Shown(apart->after_first ? u : v) + " but not after " +
                        Shown(apart->after_first ? v : u)
                  : "no: they are in the same class");
  return apart.has_value();
}

bool Pump(Job& job) {
  const fa::Automaton a = job.Load(0);
  const std::string word = job.Word(1, a);
  const std::optional<fa::Pumping> split = Must(fa::Pump(a, word, job.settings()));
  if (split) {
    job.Print("x = " + Shown(split->prefix) + ", y = " + Shown(split->loop) +
              ", z = " + Shown(split->suffix) + "; all of x y* z is accepted");
  } else {
    job.Print(Has(a, word) ? "no: the word is too short to pass a state of the minimal DFA twice"
                           : "no: the word is not accepted");
  }
  return split.has_value();
}

bool LowerBound(Job& job) {
  const auto prefixes = Must(fa::LowerBound(job.LoadText(0), job.settings()), job.Name(0));
  job.Print("at least " + to_string(prefixes.size()) +
            (prefixes.size() == 1 ? " state" : " states") +
            ", for these pairwise distinguishable prefixes:");
  for (const std::string& prefix : prefixes) job.Print("  " + Shown(prefix));
  return true;
}

bool Lint(Job& job) {
  using Kind = fa::Finding::Kind;
  // By Kind. To a program, a rule that cannot be parsed is one more that is undecided.
  constexpr std::string_view kNames[] = {"duplicate",          "covered",   "never-matches",
                                         "matches-everything", "undecided", "undecided"};
  constexpr std::string_view kLinks[] = {" of", " by", "", "", " against", ""};
  const std::string file = job.Name(0);
  const fa::LintOptions options{job.arguments().patterns, job.arguments().skip_comments};
  const auto findings = Must(fa::Lint(job.LoadText(0), options, job.settings()), file);
  for (const fa::Finding& finding : findings) {
    const auto index = static_cast<size_t>(finding.kind);
    const std::string place = file + ':' + to_string(finding.rule) + ": ";
    if (finding.kind == Kind::kInvalid) job.Warn("criba-fa: " + place + finding.message);
    const std::string reason = finding.message.substr(0, finding.message.find('\n'));
    if (job.arguments().json) {
      job.Print("{\"kind\": " + Quoted(kNames[index]) + ", \"rule\": " + to_string(finding.rule) +
                ", \"by\": " + (finding.by == 0 ? "null" : to_string(finding.by)) +
                (reason.empty() ? "" : ", \"reason\": " + Quoted(reason)) + '}');
    } else if (finding.kind != Kind::kInvalid) {
      std::string line = place + std::string(kNames[index]);
      if (finding.by != 0) line.append(kLinks[index]).append(" line " + to_string(finding.by));
      job.Print(reason.empty() ? line : line + ": " + reason);
    }
  }
  return findings.empty();
}

}  // namespace criba::fa_tool
