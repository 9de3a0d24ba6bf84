// Spans and groups against RE2, which shares no code with the engine or with its reference.
#include <criba/regex.h>
#include <gtest/gtest.h>
#include <re2/re2.h>

#include <string>
#include <vector>

#include "tests/engine/support/generator.h"
#include "tests/engine/support/oracle.h"

namespace criba::testing {
namespace {

using Spans = std::vector<std::pair<size_t, size_t>>;

// RE2 has no flag for Unicode: its \b is always ASCII's.
std::string ForRe2(std::string pattern) {
  for (size_t at = 0; (at = pattern.find("(?-u:", at)) != std::string::npos;) {
    pattern.erase(at + 2, 2);
  }
  return pattern;
}

Spans FindWithRe2(const RE2& re2, std::string_view text, size_t from) {
  std::vector<re2::StringPiece> groups(re2.NumberOfCapturingGroups() + 1);
  Spans spans;
  if (!re2.Match({text.data(), text.size()}, from, text.size(), RE2::UNANCHORED, groups.data(),
                 static_cast<int>(groups.size()))) {
    return spans;
  }
  for (const re2::StringPiece group : groups) {
    const size_t start = group.data() == nullptr ? Span::kUnset : group.data() - text.data();
    spans.emplace_back(start, start + group.size());
  }
  return spans;
}

Spans SpansOf(const Groups& groups) {
  Spans spans;
  for (const Span span : groups.spans()) spans.emplace_back(span.start, span.end);
  return spans;
}

void ExpectAgreement(bool longest) {
  size_t matches = 0;
  for (uint64_t round = 0; round < 1500; ++round) {
    Generator random(round + (longest ? 100'000 : 0),
                     {.unicode = true, .raw_bytes = false, .beyond_re2 = false});
    const Specimen specimen = random.Pattern();
    const Options options = {.ignore_case = random.OneIn(6), .longest = longest};
    RE2::Options re2_options(RE2::Quiet);
    re2_options.set_case_sensitive(!options.ignore_case);
    re2_options.set_longest_match(longest);
    const RE2 re2(ForRe2(specimen.pattern), re2_options);
    if (!re2.ok()) continue;  // Past its limit on repeats.
    const Regex regex = *Regex::Compile(specimen.pattern, options);

    const std::string text = random.Text({specimen}, round % 10 == 0 ? 5000 : 60);
    size_t from = 0;
    for (const Groups& groups : regex.FindAllGroups(text)) {
      Spans wanted = FindWithRe2(re2, text, from);
      // An iteration passes over an empty match where the last match ended.
      if (from > 0 && !wanted.empty() && wanted[0].second == from) {
        for (++from; from < text.size() && (text[from] & 0xC0) == 0x80;) ++from;
        wanted = FindWithRe2(re2, text, from);
      }
      ASSERT_EQ(SpansOf(groups), wanted) << Show({specimen.pattern}, options) << "\n"
                                         << Show(text) << " from " << from;
      from = wanted[0].second;
      ++matches;
      if (from == 0) break;
    }
    const Spans rest = FindWithRe2(re2, text, from);
    ASSERT_TRUE(rest.empty() || (rest[0].second == from && regex.Test(text)))
        << specimen.pattern << "\n"
        << Show(text);
  }
  EXPECT_GT(matches, 20'000);
}

TEST(Re2, AgreesOnLeftmostFirstSpansAndGroups) { ExpectAgreement(false); }

TEST(Re2, AgreesOnLeftmostLongestSpansAndGroups) { ExpectAgreement(true); }

}  // namespace
}  // namespace criba::testing
