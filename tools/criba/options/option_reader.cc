#include "options/option_reader.h"

#include <getopt.h>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <optional>

#include "settings/settings.h"

namespace criba::command {
namespace {

std::optional<uint64_t> ParseNumber(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return std::nullopt;
  return error == std::errc() ? number : UINT64_MAX;
}

size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, replaced}));
    }
  }
  return row.back();
}

std::string ComplaintAboutLongOption(std::string_view word) {
  const std::string typed(word.substr(2, word.find('=') - 2));
  std::string completions;
  std::string_view nearest;
  size_t least = std::max<size_t>(2, typed.size() / 2) + 1;
  for (const OptionName& row : kOptionTable) {
    const std::string_view name = row.name;
    if (name.empty()) continue;
    if (name.starts_with(typed)) completions.append(" --").append(name);
    // A slip of the hand, or else only the later words of a name.
    size_t distance = EditDistance(typed, name);
    if (typed.size() > 3 && name.find(typed) != std::string::npos) {
      distance = std::min<size_t>(distance, 2);
    }
    if (distance < least) {
      least = distance;
      nearest = name;
    }
  }
  if (!completions.empty()) {
    return "option '--" + typed + "' is ambiguous; it could be" + completions;
  }
  return "unknown option '--" + typed + "'; " +
         (nearest.empty() ? "see 'criba --help'"
                          : "did you mean '--" + std::string(nearest) + "'?");
}

// Why getopt_long returned `code`, which is ':' or '?', having last taken `word`.
std::string Complaint(int code, std::string_view word) {
  if (optopt == 0) return ComplaintAboutLongOption(word);
  const std::string letter{'-', static_cast<char>(optopt)};
  if (code == ':') {
    return "option '" + (word.starts_with("--") ? std::string(word) : letter) + "' needs a value";
  }
  if (std::ranges::count(kOptionTable, static_cast<Option>(optopt), &OptionName::option) > 0) {
    return "option '" + std::string(word.substr(0, word.find('='))) + "' takes no value";
  }
  return "unknown option '" + letter +
         "'; see 'criba --help', or put -e before a pattern that starts with '-'";
}

}  // namespace

uint64_t Given::Number() const {
  const std::optional<uint64_t> number = ParseNumber(value);
  if (!number) Refuse("a whole number");
  return *number;
}

bool Given::IsNegative() const {
  return value.starts_with('-') && ParseNumber(std::string_view(value).substr(1)).value_or(0) > 0;
}

uint64_t Given::Size(std::string_view text) const {
  const size_t unit =
      text.empty() ? std::string::npos : std::string_view("KMGTkmgt").find(text.back());
  const size_t shift = unit == std::string::npos ? 0 : 10 * (unit % 4 + 1);
  const std::optional<uint64_t> number = ParseNumber(text.substr(0, text.size() - (shift > 0)));
  if (!number) Refuse("numbers of bytes such as 4096, 64K or 2G");
  return *number > UINT64_MAX >> shift ? UINT64_MAX : *number << shift;
}

void Given::Refuse(std::string_view wanted) const {
  throw Refusal(spelling + " takes " + std::string(wanted) + ", not '" + value + "'");
}

CommandLine ReadCommandLine(int argc, char** argv) {
  std::string letters = ":0123456789";
  std::vector<option> names;
  for (const OptionName& row : kOptionTable) {
    if (row.letter() != '\0') letters += row.letter();
    if (row.letter() != '\0' && row.argument == Argument::kRequired) letters += ':';
    if (*row.name == '\0') continue;
    names.push_back(
        {row.name, static_cast<int>(row.argument), nullptr, static_cast<int>(row.option)});
  }
  names.push_back({});

  CommandLine line;
  bool in_number = false;
  while (true) {
    int row = -1;
    const int word_before = optind;
    const int code = getopt_long(argc, argv, letters.c_str(), names.data(), &row);
    if (code == -1) break;
    if (code == ':' || code == '?') throw Refusal(Complaint(code, argv[optind - 1]));
    const bool digit = code >= '0' && code <= '9';
    if (digit) {
      if (!in_number) line.options.push_back({Option::kContext, "-NUM", ""});
      line.options.back().value += static_cast<char>(code);
    } else {
      line.options.push_back({static_cast<Option>(code),
                              row < 0 ? std::string{'-', static_cast<char>(code)}
                                      : std::string("--") + names[row].name,
                              optarg != nullptr ? optarg : ""});
    }
    // getopt_long moves on when it finishes a word, but also when it steps over operands.
    const char* const behind = argv[optind - 1];
    const bool finished_word = optind != word_before && behind[0] == '-' && behind[1] != '\0';
    in_number = digit && !finished_word;
  }
  line.operands.assign(argv + optind, argv + argc);
  return line;
}

}  // namespace criba::command
