// What the command line asks for.
#pragma once

#include <criba/chunks.h>
#include <criba/lines.h>
#include <criba/options.h>

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "settings/palette.h"

namespace criba::command {

// A fault in what was asked for, which ends the command before it searches.
class Refusal : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct PatternSource {
  bool is_file = false;
  std::string text;  // Patterns, one a line, or the path of a file of them.
};

struct MatchSettings {
  std::vector<PatternSource> patterns;
  std::optional<std::string> automaton;
  std::vector<std::string> required;   // --and
  std::vector<std::string> forbidden;  // --not
  Options options{.match_invalid_utf8 = true};
  LineFormat format;
  bool invert = false;
};

struct NameFilter {
  bool include = false;
  std::string glob;
};

struct WalkSettings {
  enum class Directories : uint8_t { kRecurse, kRefuse, kSkip };
  enum class Devices : uint8_t { kReadIfNamed, kRead, kSkip };

  std::vector<std::string> operands;  // "-" is standard input.
  bool implicit_dot = false;          // The one operand is ".", and no part of the names printed.
  Directories directories = Directories::kRecurse;
  Devices devices = Devices::kReadIfNamed;
  bool follow_links = false;
  std::vector<NameFilter> file_filters;
  std::vector<NameFilter> directory_filters;
};

struct DecodeSettings {
  bool decompress = true;
  std::string encoding;  // Empty: recognise it.
  char terminator = '\n';
};

// What is printed for a file.
enum class Report : uint8_t { kLines, kCount, kRuleCounts, kNameIfAny, kNameIfNone, kNothing };

// What becomes of a line that holds a NUL.
enum class Binary : uint8_t { kWithhold, kPrint, kSkip };

struct PrintSettings {
  Report report = Report::kLines;
  bool json = false;
  bool only_matching = false;
  std::optional<std::string> replacement;
  std::optional<bool> file_names;  // By default, where there may be several files.
  bool line_numbers = false;
  bool byte_offsets = false;
  bool which = false;
  bool initial_tab = false;
  bool null_after_name = false;
  size_t before = 0;
  size_t after = 0;
  std::optional<std::string> group_separator;  // Only with context.
  std::string label = "(standard input)";
  bool colored = false;
  Palette palette;
  bool line_buffered = false;
};

struct Settings {
  enum class Action : uint8_t { kSearch, kHelp, kVersion };

  Action action = Action::kSearch;
  MatchSettings match;
  WalkSettings walk;
  DecodeSettings decode;
  PrintSettings print;
  ScanOptions scan;
  Binary binary = Binary::kWithhold;
  uint64_t max_count = UINT64_MAX;
  bool follow = false;
  bool no_messages = false;
  bool explain = false;
  bool stats = false;
  bool progress = false;
};

}  // namespace criba::command
