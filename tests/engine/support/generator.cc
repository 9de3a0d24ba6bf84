#include "tests/engine/support/generator.h"

#include <array>
#include <string_view>

namespace criba::testing {
namespace {

constexpr size_t kExamples = 4;

struct Class {
  std::string_view pattern;
  std::array<std::string_view, 3> members;
};

constexpr auto kAsciiClasses = std::to_array<Class>({{"[ab]", {"a", "b", "a"}},
                                                     {"[a-c]", {"a", "b", "c"}},
                                                     {"[0-9]", {"0", "1", "7"}},
                                                     {"[a-z0-9_]", {"k", "_", "1"}},
                                                     {"[ \\t=]", {" ", "\t", "="}},
                                                     {"[A-Z]", {"A", "K", "B"}},
                                                     {"[b\\n]", {"b", "\n", "b"}},
                                                     {"[^a]", {"b", " ", "\n"}},
                                                     {"[^ \\n]", {"a", "0", "é"}},
                                                     {".", {"a", "=", "ж"}},
                                                     {"(?s:.)", {"\n", "c", "\r"}}});
constexpr auto kWideClasses = std::to_array<Class>({{"[а-я]", {"ж", "я", "а"}},
                                                    {"[aé日]", {"a", "é", "日"}},
                                                    {"[éж本]", {"é", "ж", "本"}},
                                                    {"[^é]", {"a", "ж", "😀"}},
                                                    {"(?i:k)", {"k", "K", "\u212A"}},
                                                    {"(?i:я)", {"я", "Я", "я"}},
                                                    {"\\p{L}", {"a", "ж", "日"}},
                                                    {"[😀-😂]", {"😀", "😁", "😂"}}});
constexpr auto kPerlClasses = std::to_array<Class>({{"\\w", {"a", "ж", "1"}},
                                                    {"\\d", {"0", "٣", "1"}},
                                                    {"\\s", {" ", "\r", "\n"}},
                                                    {"\\W", {" ", "😀", "\xFF"}},
                                                    {"\\r", {"\r", "\r", "\r"}}});
constexpr auto kRawClasses =
    std::to_array<Class>({{"(?-u:\\xFF)", {"\xFF", "\xFF", "\xFF"}},
                          {"(?-u:.)", {"a", "\xD0", "\xB6"}},
                          {"(?-u:[\\x80-\\xBF])", {"\xA9", "\x80", "\xB6"}},
                          {"(?-u:\\xD0)", {"\xD0", "\xD0", "\xD0"}}});

constexpr auto kLooks =
    std::to_array<std::string_view>({"^", "$", "(?m:^)", "(?m:$)", "(?-u:\\b)"});
constexpr auto kMoreLooks = std::to_array<std::string_view>(
    {"\\b", "\\b", "\\B", "\\b{start}", "\\b{end}", "\\b{start-half}", "\\b{end-half}", "(?-u:\\B)",
     "(?mR:^)", "(?mR:$)"});

constexpr std::string_view kLetters = "aaabbbccdeks01 =-";
constexpr auto kWideLetters = std::to_array<std::string_view>({"é", "ж", "я", "日", "😀", "\u017F"});
constexpr auto kBrokenLetters =
    std::to_array<std::string_view>({"\xFF", "\xD0", "\x80", "\xE6\x97"});

Specimen Plain(std::string_view pattern, std::string_view example) {
  return {std::string(pattern), std::vector<std::string>(kExamples, std::string(example))};
}

}  // namespace

Generator::Generator(uint64_t seed, Features features) : state_(seed), features_(features) {}

// SplitMix64, so that a seed means the same with every standard library.
size_t Generator::Below(size_t limit) {
  uint64_t z = state_ += 0x9E3779B97F4A7C15;
  z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
  z = (z ^ z >> 27) * 0x94D049BB133111EB;
  return (z ^ z >> 31) % limit;
}

void Generator::Append(Part& part, const Part& next) {
  part.specimen.pattern += next.specimen.pattern;
  for (size_t i = 0; i < kExamples; ++i) part.specimen.examples[i] += next.specimen.examples[i];
  part.can_be_empty &= next.can_be_empty;
}

Generator::Part Generator::Word(size_t length) {
  std::string word;
  for (size_t i = 0; i < length; ++i) {
    word += wide_ && OneIn(4) ? Pick(kWideLetters) : kLetters.substr(Below(kLetters.size()), 1);
  }
  return {Plain(word, word)};
}

Generator::Part Generator::Atom() {
  if (OneIn(3)) return Word(1 + Below(OneIn(3) ? 9 : 2));
  if (OneIn(7)) {
    return {Plain(features_.beyond_re2 && OneIn(2) ? Pick(kMoreLooks) : Pick(kLooks), ""), true};
  }
  const Class& chosen = raw_ && OneIn(3)                   ? Pick(kRawClasses)
                        : wide_ && OneIn(3)                ? Pick(kWideClasses)
                        : features_.beyond_re2 && OneIn(5) ? Pick(kPerlClasses)
                                                           : Pick(kAsciiClasses);
  Part part = {Plain(chosen.pattern, "")};
  for (std::string& example : part.specimen.examples) example = Pick(chosen.members);
  return part;
}

Generator::Part Generator::Repeat(const Part& body) {
  if (body.can_be_empty && !features_.beyond_re2) return body;
  const size_t min =
      OneIn(2) ? Below(2) : Below(OneIn(8) && body.specimen.pattern.size() < 12 ? 40 : 4);
  const bool bounded = OneIn(2);
  const size_t more = Below(OneIn(8) && body.specimen.pattern.size() < 12 ? 70 : 4);
  Part part = {Plain("(?:" + body.specimen.pattern + "){" + std::to_string(min) + "," +
                         (bounded ? std::to_string(min + more) : "") + (OneIn(4) ? "}?" : "}"),
                     ""),
               body.can_be_empty || min == 0};
  for (std::string& example : part.specimen.examples) {
    for (size_t n = min + Below(more + 1); n > 0; --n) example += Pick(body.specimen.examples);
  }
  return part;
}

Generator::Part Generator::Choice(int depth) {
  Part part = Expression(depth);
  for (size_t more = 1 + Below(OneIn(5) ? 6 : 2); more > 0; --more) {
    const Part other = OneIn(12) ? Part{Plain("", ""), true} : Expression(depth);
    part.specimen.pattern += "|" + other.specimen.pattern;
    part.can_be_empty |= other.can_be_empty;
    const size_t i = Below(kExamples);
    part.specimen.examples[i] = other.specimen.examples[i];
  }
  part.specimen.pattern = "(?:" + part.specimen.pattern + ")";
  return part;
}

Generator::Part Generator::Expression(int depth) {
  if (depth == 0) return OneIn(3) ? Repeat(Atom()) : Atom();
  if (OneIn(5)) return Choice(depth - 1);
  if (OneIn(5)) return Repeat(Expression(depth - 1));
  Part part = Expression(depth - 1);
  for (size_t more = Below(3); more > 0; --more) {
    Append(part, Expression(static_cast<int>(Below(depth))));
  }
  if (OneIn(3)) part.specimen.pattern = "(" + part.specimen.pattern + ")";
  return part;
}

Specimen Generator::Pattern() {
  wide_ = features_.unicode && OneIn(3);
  raw_ = features_.raw_bytes && OneIn(10);
  return Expression(1 + static_cast<int>(Below(3))).specimen;
}

Specimen Generator::Rule() {
  wide_ = features_.unicode && OneIn(6);
  raw_ = features_.raw_bytes && OneIn(30);
  Part part = OneIn(2) ? Expression(static_cast<int>(Below(2))) : Part{Plain("", "")};
  Append(part, Word(3 + Below(OneIn(2) ? 12 : 4)));
  if (OneIn(2)) Append(part, Expression(static_cast<int>(Below(2))));
  return part.specimen;
}

Specimen Generator::Record() {
  // Each class, and a member that is not always ASCII.
  constexpr std::array<std::array<std::string_view, 2>, 6> kClasses = {
      {{"[^;]", "a"}, {"[^; ]", "é"}, {"[0-9]", "1"}, {"\\w", "ж"}, {"\\S", "k"}, {".", "e"}}};
  constexpr std::array<std::string_view, 7> kCounts = {"+", "+", "*", "{1,40}", "{2}", "+?", "*?"};
  constexpr std::array<std::string_view, 9> kSeparators = {";", ";",  ";",   " ",    " ",
                                                           "",  "; ", ";= ", " ask="};
  constexpr std::array<std::string_view, 6> kOthers = {"b", "b", "ж", "я", "日", "一"};
  const bool mostly_wide = features_.unicode && OneIn(2);
  Specimen record = {OneIn(3) ? "^" : "", std::vector<std::string>(3)};
  for (size_t i = 2 + Below(6); i > 0; --i) {
    const auto [members, member] = Pick(kClasses);
    const std::string_view count = Pick(kCounts);
    const std::string_view separator = Pick(kSeparators);
    const size_t groups = Below(5) / 2;
    record.pattern += std::string(groups, '(') + std::string(members) + std::string(count) +
                      std::string(groups, ')') + std::string(separator);
    for (std::string& example : record.examples) {
      for (size_t n = count == "{2}" ? 2 : 1 + Below(OneIn(4) ? 40 : 5); n > 0; --n) {
        const bool own = member == "1" || OneIn(20) || (member.size() == 1 && !mostly_wide);
        example += own ? member : mostly_wide ? Pick(kOthers) : "b";
      }
      example += separator;
    }
  }
  if (OneIn(3)) record.pattern += "$";
  return record;
}

Options Generator::RandomOptions() {
  return {.ignore_case = OneIn(8),
          .match_invalid_utf8 = OneIn(2),
          .whole_words = OneIn(12),
          .whole_text = OneIn(30),
          .longest = OneIn(4),
          .memory_budget = OneIn(5) ? Below(6000) : Options().memory_budget};
}

std::string Generator::Noise() {
  constexpr std::string_view kAscii = "aaabbbcdeks01 =-_AK.\t";
  if (features_.unicode && wide_ && OneIn(6)) return std::string(Pick(kWideLetters));
  if (features_.raw_bytes && wide_ && OneIn(30)) return std::string(Pick(kBrokenLetters));
  return {Pick(kAscii)};
}

std::string Generator::Text(const std::vector<Specimen>& specimens, size_t size) {
  std::string text;
  const std::string_view line_end = OneIn(4) ? "\r\n" : "\n";
  const size_t line_length = OneIn(6) ? 6000 : 2 + Below(100);
  while (text.size() < size) {
    const size_t kind = Below(8);
    wide_ = OneIn(3);
    const std::string filler = kind == 0 ? Noise() : "xyz";
    for (const size_t end = text.size() + 1 + Below(size / 4 + 1); text.size() < end;) {
      if (OneIn(line_length)) text += OneIn(10) ? "\r" : line_end;
      if (kind < 4 && !OneIn(kind == 0 ? 400 : 40)) {
        text += filler;
      } else if (specimens.empty() || OneIn(kind < 6 ? 2 : 5)) {
        text += Noise();
      } else {
        std::string example = Pick(Pick(specimens).examples);
        const bool can_cut = features_.raw_bytes && !example.empty();
        if (can_cut && OneIn(4)) example.erase(Below(example.size()), 1);
        text += example.empty() ? Noise() : example;
      }
    }
  }
  return text;
}

std::vector<std::string> AllPatterns(const std::vector<std::string>& atoms, int size) {
  std::vector<std::vector<std::string>> by_size = {{}, atoms};
  std::vector<std::string> all = atoms;
  for (int n = 2; n <= size; ++n) {
    std::vector<std::string> made;
    for (const std::string& body : by_size[n - 1]) {
      for (const char* suffix : {")*", ")+?", ")?", "){2,3}"}) made.push_back("(" + body + suffix);
    }
    for (int left = 1; left < n - 1; ++left) {
      for (const std::string& a : by_size[left]) {
        for (const std::string& b : by_size[n - 1 - left]) {
          made.insert(made.end(), {a + b, "(?:" + a + "|" + b + ")"});
        }
      }
    }
    all.insert(all.end(), made.begin(), made.end());
    by_size.push_back(std::move(made));
  }
  return all;
}

std::vector<std::string> AllStrings(const std::vector<std::string>& letters, int length) {
  std::vector<std::string> all = {""};
  for (size_t begin = 0; length > 0; --length) {
    for (const size_t end = all.size(); begin < end; ++begin) {
      for (const std::string& letter : letters) all.push_back(all[begin] + letter);
    }
  }
  return all;
}

}  // namespace criba::testing
