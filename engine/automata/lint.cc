// Each rule becomes the automaton of the lines that it matches. One of those lines is run through
// every other rule, which rules out nearly every pair; antichains decide the rest.
#include "engine/automata/lint.h"

#include <algorithm>
#include <array>
#include <map>
#include <mutex>

#include "engine/automata/algebra.h"
#include "engine/automata/formats/text.h"
#include "engine/automata/inclusion.h"
#include "engine/automata/quoting.h"
#include "engine/automata/subsets.h"
#include "engine/automata/thompson.h"
#include "engine/syntax/parse.h"

namespace criba::detail::automata {
namespace {

using Kind = fa::Finding::Kind;

// One comparison may take this share of the limit on states: by default 200,000.
constexpr size_t kPairShare = 25;

struct Rule {
  std::string_view text = {};
  bool skipped = false;
  Ref lines = nullptr;   // Nothing if the rule is not to be compared.
  Word sample = {};      // A line that it matches.
  size_t same_text = 0;  // The index of the first rule that is written like it.
  std::vector<fa::Finding> findings = {};
  std::vector<size_t> suspects = {};  // The rules that may cover it.
};

// One state that accepts every word.
Machine Everything(const Alphabet& alphabet, Context& context) {
  Builder builder(context);
  for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol) builder.Add(0, symbol, 0);
  builder.Accept(0);
  return std::move(builder).Finish(alphabet, 1, 0);
}

class Linter {
 public:
  Linter(std::string_view text, const fa::LintOptions& options, Context& context)
      : options_(options.patterns),
        context_(context),
        pair_limit_(
            std::max(std::min(context.max_states(), fa::Settings::kDefaultMaxStates / kPairShare),
                     context.max_states() / kPairShare)) {
    std::map<std::string_view, size_t> first_with;
    ForEachLine(text, [&](std::string_view line, size_t number) {
      rules_.push_back(
          {.text = line,
           .skipped = options.skip_comments && (line.starts_with('#') || TrimBlanks(line).empty()),
           .same_text = first_with.try_emplace(line, number - 1).first->second});
    });
  }

  std::vector<fa::Finding> Run() {
    ForEachRule("rules built", &Linter::Build);
    ForEachRule("rules sampled", &Linter::Suspect);
    ForEachRule("rules compared", &Linter::Compare);
    std::vector<fa::Finding> findings;
    for (size_t i = 0; i < rules_.size(); ++i) {
      const Rule& first = rules_[rules_[i].same_text];
      if (&first != &rules_[i] && first.lines) {
        findings.push_back({Kind::kDuplicate, i + 1, rules_[i].same_text + 1, ""});
        continue;
      }
      for (fa::Finding finding : first.findings) {
        finding.rule = i + 1;
        findings.push_back(std::move(finding));
      }
    }
    return findings;
  }

 private:
  void ForEachRule(std::string_view what, void (Linter::*step)(size_t, Context&)) {
    size_t done = 0;
    context_.ForEach(rules_.size(), 16, [&](size_t begin, size_t end) {
      Context serial({.max_states = pair_limit_, .threads = 1});
      for (size_t i = begin; i < end; ++i) {
        if (rules_[i].same_text == i && !rules_[i].skipped) (this->*step)(i, serial);
      }
      const std::lock_guard lock(mutex_);
      context_.Progress(done += end - begin, what);
    });
  }

  void Report(size_t i, Kind kind, size_t by = 0, std::string message = {}) {
    rules_[i].findings.push_back({kind, i + 1, by, std::move(message)});
  }

  void Build(size_t i, Context& context) {
    Rule& rule = rules_[i];
    const Result<Expr> expr = Parse({&rule.text, 1}, options_);
    if (!expr) return Report(i, Kind::kInvalid, 0, expr.error().Show(rule.text));
    try {
      Context roomy = context.WithLimit(context_.max_input_states());
      const Ref lines = Thompson(*expr, expr->patterns[0].root, Scope::kLine, options_, roomy);
      const Machine nothing = Builder(context).Finish(lines->alphabet, 1, 0);
      const auto sample = FindExcess(*lines, nothing, roomy);
      if (!sample) return Report(i, Kind::kNeverMatches);
      if (sample->empty() && !FindExcess(Everything(lines->alphabet, context), *lines, context)) {
        return Report(i, Kind::kMatchesEverything, 0, rule.text.empty() ? "the line is empty" : "");
      }
      for (const Symbol symbol : *sample) rule.sample.push_back(lines->alphabet.Example(symbol));
      rule.lines = lines;
    } catch (const fa::Error& error) {
      Report(i, Kind::kUndecided, 0, error.message);
    }
  }

  // Makes rule `by` a suspect of each rule whose sample it matches.
  void Suspect(size_t by, Context& context) {
    if (!rules_[by].lines) return;
    const Machine& lines = *rules_[by].lines;
    // A line's alphabet has every character.
    std::array<Symbol, 128> ascii{};
    for (Char c = 0; c < ascii.size(); ++c) ascii[c] = lines.alphabet.Find(c).value_or(0);
    std::optional<Subsets> dfa;
    const auto may_match = [&](const Word& sample) {
      try {
        if (!dfa) dfa.emplace(lines, Subsets::Members::kImportant, context);
        State set = dfa->start();
        for (size_t at = 0; at < sample.size() && set != kNoState; ++at) {
          const Char c = sample[at];
          set = dfa->Step(set, c < ascii.size() ? ascii[c] : *lines.alphabet.Find(c));
        }
        return dfa->Accepts(set);
      } catch (const fa::Error&) {
        dfa.reset();
        return true;
      }
    };
    for (size_t i = 0; i < rules_.size(); ++i) {
      if (i == by || !rules_[i].lines || !may_match(rules_[i].sample)) continue;
      const std::lock_guard lock(mutex_);
      rules_[i].suspects.push_back(by);
    }
  }

  // A rule gets one finding, the first duplicate before the first cover; or failing both, one for
  // each pair that is undecided.
  void Compare(size_t i, Context& context) {
    std::ranges::sort(rules_[i].suspects);
    std::optional<size_t> cover;
    for (const size_t by : rules_[i].suspects) {
      if (cover && by > i) break;
      try {
        const auto [own, other] = Unify(rules_[i].lines, rules_[by].lines, context);
        if (FindExcess(*own, *other, context)) continue;
        const bool same = !FindExcess(*other, *own, context);
        if (!same && !cover) cover = by;
        if (!same || by > i) continue;
        rules_[i].findings.clear();
        return Report(i, Kind::kDuplicate, by + 1);
      } catch (const fa::Error& error) {
        Report(i, Kind::kUndecided, by + 1, error.message);
      }
    }
    if (!cover) return;
    rules_[i].findings.clear();
    Report(i, Kind::kCovered, *cover + 1);
  }

  const Options& options_;
  Context& context_;
  size_t pair_limit_;
  std::vector<Rule> rules_;
  std::mutex mutex_;
};

}  // namespace

std::vector<fa::Finding> Lint(std::string_view rules, const fa::LintOptions& options,
                              Context& context) {
  const std::string text = Decode(rules);
  return Linter(text, options, context).Run();
}

}  // namespace criba::detail::automata
