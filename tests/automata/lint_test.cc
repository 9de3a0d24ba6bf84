#include <gtest/gtest.h>

#include <algorithm>

#include "tests/automata/brute_force.h"

namespace criba::fa {
namespace {

using Kind = Finding::Kind;

// As "2 duplicate 1; 3 never".
std::string Linted(std::string_view rules, const LintOptions& options = {},
                   const Settings& settings = {}) {
  constexpr const char* kNames[] = {"duplicate",  "covered",   "never",
                                    "everything", "undecided", "invalid"};
  std::string text;
  for (const Finding& finding : Must(Lint(rules, options, settings))) {
    text += (text.empty() ? "" : "; ") + std::to_string(finding.rule) + ' ' +
            kNames[static_cast<int>(finding.kind)] +
            (finding.by == 0 ? "" : ' ' + std::to_string(finding.by));
  }
  return text;
}

TEST(Lint, ComparesTheLinesThatRulesMatch) {
  EXPECT_EQ(Linted("error\nwarning\n"), "");
  EXPECT_EQ(Linted("fatal error\nerror\n.*error+.*\nerror\n"),
            "1 covered 2; 3 duplicate 2; 4 duplicate 2");
  EXPECT_EQ(Linted("^ab\nab$\n^ab$\n"), "3 covered 1");
  EXPECT_EQ(Linted("\\bid\\b\n id \nid_\n"), "2 covered 1");
  EXPECT_EQ(Linted("a^b\nx*\n\na\\nb\n^$|.\n^$\n"),
            "1 never; 2 everything; 3 everything; 4 never; 5 everything");
  EXPECT_EQ(Linted("[0-9]x\n\\dx\n"), "1 covered 2");
  EXPECT_EQ(Linted("\xEF\xBB\xBF"
                   "a$\r\na$\r\n"),
            "2 duplicate 1");
  EXPECT_EQ(Linted("a[\\]\na\\\\\n", {.patterns = {.syntax = Syntax::kPosixExtended}}),
            "2 duplicate 1");
  EXPECT_EQ(Linted("error\nERROR\n", {.patterns = {.ignore_case = true}}), "2 duplicate 1");
}

TEST(Lint, CommentsAreRulesUnlessSkipped) {
  const char* rules = "# (x\n\nab\n \n# ab\n# ab\nabc\n";
  EXPECT_EQ(Linted(rules), "1 invalid; 2 everything; 5 covered 3; 6 duplicate 5; 7 covered 3");
  EXPECT_EQ(Linted(rules, {.skip_comments = true}), "7 covered 3");
}

TEST(Lint, ChecksTheRestAfterARuleThatItCannotParse) {
  EXPECT_EQ(Linted("ab\n(\nabc\n(\n"), "2 invalid; 3 covered 1; 4 invalid");
}

TEST(Lint, SaysWhatIsTooCostlyAndNeverGuesses) {
  const char* rules = "^[ab]*a[ab]{12}$\n^[ab]*a[ab]{12}$|^[ab]*b[ab]{12}$\n^[ab]{13,}$\n";
  EXPECT_EQ(Linted(rules), "1 covered 2; 3 duplicate 2");
  EXPECT_EQ(Linted(rules, {}, {.max_states = 1000}), "1 covered 3; 2 undecided 3; 3 undecided 2");
  EXPECT_EQ(Linted("é\n(?-u:\\xC3)\n"), "2 undecided");
}

TEST(Lint, AgreesWithSearchingEveryShortLine) {
  // To these atoms, every character is like one of the three.
  const std::vector<std::string> lines = AllWords({"a", "b", " "}, 6);
  const std::vector<std::string> atoms = {"a", R"(\w)", "aa", R"(\W)", ".", "^", "$", R"(\b)"};
  std::mt19937 random(1);
  for (int i = 0; i < 30; ++i) {
    std::string rules;
    std::vector<std::vector<bool>> matched = {{}};
    for (int rule = 0; rule < 6; ++rule) {
      const std::string pattern = RandomPattern(random, atoms, 1) + RandomPattern(random, atoms, 1);
      rules += pattern + '\n';
      const Regex regex = *Regex::Compile(pattern);
      matched.emplace_back();
      for (const std::string& line : lines) matched.back().push_back(regex.Test(line));
    }
    const auto within = [&](size_t a, size_t b) {
      return std::ranges::equal(matched[a], matched[b], std::less_equal());
    };
    const auto count = [&](size_t rule) { return std::ranges::count(matched[rule], true); };
    const auto all = static_cast<ptrdiff_t>(lines.size());
    std::set<size_t> kept = {1, 2, 3, 4, 5, 6};
    for (const auto& [kind, rule, by, message] : Must(Lint(rules))) {
      kept.erase(rule);
      EXPECT_TRUE(kind == Kind::kDuplicate      ? by < rule && matched[rule] == matched[by]
                  : kind == Kind::kCovered      ? within(rule, by)
                  : kind == Kind::kNeverMatches ? count(rule) == 0
                                                : count(rule) == all)
          << rules << rule;
    }
    for (const size_t a : kept) {
      EXPECT_TRUE(count(a) > 0 && count(a) < all) << rules << a;
      for (const size_t b : kept) EXPECT_TRUE(a == b || !within(a, b)) << rules << a << ' ' << b;
    }
  }
}

}  // namespace
}  // namespace criba::fa
