// Each matcher on its own against the Pike VM: every small pattern on every small string, and wide
// automata on random texts.
#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <vector>

#include "engine/api/access.h"
#include "engine/api/compiled.h"
#include "tests/engine/support/generator.h"
#include "tests/engine/support/oracle.h"
#include "tests/engine/support/targets.h"

namespace criba::testing {
namespace {

using namespace detail;

// All the matchers of one pattern.
class Matchers {
 public:
  Matchers(const std::string& pattern, const Options& options)
      : regex_(*Regex::Compile(pattern, options)),
        program_(Access::CompiledOf(regex_).plan().whole()),
        budget_{.limit = options.memory_budget},
        bit_nfa_(program_.bit_nfa(Direction::kForward), budget_, false),
        set_dfa_(program_.bit_nfa(Direction::kForward), budget_, true),
        reverse_dfa_(program_.bit_nfa(Direction::kBackward), budget_, true),
        span_dfa_(program_.nfa(), program_.alphabet(), options.longest, budget_),
        longest_(options.longest),
        wanted_(regex_.group_count()),
        got_(regex_.group_count()) {
    const Tree& tree = program_.tree();
    if (!StreamProgram::Suits(tree, std::nullopt)) return;
    const Alphabet* alphabet =
        tree.units.encoding == Encoding::kUtf8 ? &program_.alphabet() : nullptr;
    if (auto streams = StreamProgram::Compile(tree, alphabet, std::nullopt)) {
      streams_.emplace(*streams);
    }
  }

  // The name of the first matcher that is wrong about `text`, or null.
  const char* Wrong(std::string_view text) {
    query_ = {text, 0, text.size(), text.size()};
    found_ = pike_vm_.Find(program_.nfa(), longest_, query_, wanted_, reference_);
    if (!SetsAgree(bit_nfa_)) return "bit NFA";
    if (!SetsAgree(set_dfa_)) return "set DFA";
    if (!SpanDfaAgrees()) return "span DFA";
    if (found_ && !ReverseDfaAgrees()) return "reverse DFA";
    if (!BacktrackerAgrees()) return "backtracker";
    return StreamsAgree() ? nullptr : "bit streams";
  }

  [[nodiscard]] const Statistics& statistics() const { return budget_.statistics; }

 private:
  // The end of the reference's match is among those that it finds.
  bool SetsAgree(SetMatcher& matcher) const {
    matcher.Start(query_.text, 0, query_.end, false);
    while (matcher.NextEnd()) {
      if (!found_ || matcher.end() >= reference_.end) {
        return found_ && matcher.end() == reference_.end;
      }
    }
    return !found_;
  }

  bool SpanDfaAgrees() {
    Outcome outcome;
    if (!span_dfa_.Find(query_, false, outcome)) return !found_;
    return found_ && outcome.end == reference_.end &&
           (outcome.start == Span::kUnset || outcome.start == reference_.start);
  }

  bool ReverseDfaAgrees() {
    reverse_dfa_.Start(query_.text, reference_.end, 0, true);
    size_t start = Span::kUnset;
    while (reverse_dfa_.NextEnd()) start = reverse_dfa_.end();
    return start == reference_.start;
  }

  bool BacktrackerAgrees() {
    const BacktrackProgram* code = program_.backtrack_program(got_.size() > 1);
    if (code == nullptr || program_.tree().longest) return true;
    Credit credit = {.steps = 1'000'000};
    Outcome outcome;
    const Verdict verdict = backtracker_.Find(*code, query_, got_, credit, outcome);
    return verdict == Verdict::kNone ? !found_
                                     : verdict == Verdict::kGaveUp || (found_ && got_ == wanted_);
  }

  bool StreamsAgree() {
    if (!streams_ || query_.end > StreamBlock::kMaxBytes ||
        !streams_->Load(query_.text, 0, query_.end, query_.end + 1)) {
      return true;
    }
    const size_t start = streams_->NextStart(0);
    if (start == kNoLimit) return !found_;
    Outcome outcome;
    return found_ && start == reference_.start &&
           (!streams_->can_walk() || (streams_->Walk(got_, outcome) && got_ == wanted_));
  }

  Regex regex_;
  const Program& program_;
  DfaBudget budget_;
  SetMatcher bit_nfa_;
  SetMatcher set_dfa_;
  SetMatcher reverse_dfa_;
  SpanDfa span_dfa_;
  Backtracker backtracker_;
  std::optional<StreamMatcher> streams_;
  PikeVm pike_vm_;
  bool longest_;
  Query query_;
  bool found_ = false;
  Outcome reference_;
  std::vector<Span> wanted_;
  std::vector<Span> got_;
};

void ExpectAllAgree(const std::vector<std::string>& patterns, const std::vector<std::string>& texts,
                    const Options& options) {
  for (const std::string& pattern : patterns) {
    Matchers matchers(pattern, options);
    for (const std::string& text : texts) {
      if (const char* wrong = matchers.Wrong(text)) {
        FAIL() << wrong << " on " << Show(text) << "\n" << Show({pattern}, options);
      }
    }
  }
}

CRIBA_ON_EACH_TARGET(EachMatcher);

TEST_P(EachMatcher, AgreesOnEverySmallPatternAndString) {
  const auto patterns = AllPatterns({"a", "b", "[ab]", "(?m:$)", "(?-u:\\b)"}, 4);
  const auto texts = AllStrings({"a", "b", "\n"}, 4);
  ExpectAllAgree(patterns, texts, {});
  ExpectAllAgree(patterns, texts, {.longest = true});
}

TEST_P(EachMatcher, AgreesOnEverySmallPatternAndStringBeyondAscii) {
  const auto patterns = AllPatterns({"é", ".", "\\w", "\\B", "(?-u:[\\xA9\\xFF])"}, 3);
  const auto texts = AllStrings({"a", "é", "日", "\xFF", "\xC3"}, 3);
  ExpectAllAgree(patterns, texts, {});
  ExpectAllAgree(patterns, texts, {.match_invalid_utf8 = true});
}

// The sizes put the positions that matter at each edge of a word and of a vector.
TEST_P(EachMatcher, AgreesOnAutomataOfAnyWidth) {
  Generator random(Seed(0));
  for (const size_t size : {30, 61, 62, 63, 64, 126, 127, 254, 255, 510, 511, 700}) {
    const std::string n = std::to_string(size);
    std::vector<std::string> texts;
    for (const size_t length : {size - 1, size, size + 1, size + 40}) {
      std::string text = "c";
      for (size_t i = 0; i < length; ++i) text += random.OneIn(2) ? 'a' : 'b';
      texts.insert(texts.end(), {text + "c", text + " c"});
    }
    ExpectAllAgree({"c[ab]{" + n + "}\\b ?c", "a.{0," + n + "}c$", "c(?:a?b?){" + n + "}\\Bc"},
                   texts, {});
  }
}

TEST(LazyDfa, HandsOverToTheBitNfaWhenItThrashesAndStaysInItsBudget) {
  Generator random(1);
  std::string text;
  while (text.size() < 200'000) text += random.OneIn(2) ? 'a' : 'b';
  text += "abbbbbbbbbbbbbbbbc";
  constexpr size_t kBudget = 20'000;
  Matchers matchers("a[ab]{16}c", {.memory_budget = kBudget});
  EXPECT_EQ(matchers.Wrong(text), nullptr);
  EXPECT_GT(matchers.statistics().bit_nfa_takeovers, 1);
  EXPECT_LT(matchers.statistics().dfa_cache_bytes, kBudget + 4000);
}

}  // namespace
}  // namespace criba::testing
