#include "options/arguments.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "io/input.h"
#include "io/transcode.h"
#include "options/help.h"
#include "options/option_reader.h"
#include "text/split.h"

namespace criba::command {
namespace {

std::string_view Environment(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool TerminalWantsColor() {
  return isatty(STDOUT_FILENO) != 0 && Environment("NO_COLOR").empty() &&
         !Environment("TERM").empty() && Environment("TERM") != "dumb";
}

class Interpreter {
 public:
  explicit Interpreter(CommandLine line) : line_(std::move(line)) {}

  Settings Run() {
    for (const Given& given : line_.options) {
      ApplyToMatching(given);
      ApplyToPrinting(given);
      ApplyToWalking(given);
      ApplyToRunning(given);
    }
    if (settings_.action == Settings::Action::kSearch) {
      RefuseConflicts();
      TakeOperands();
      SettlePrinting();
      SettleReading();
    }
    return std::move(settings_);
  }

 private:
  enum class When : uint8_t { kAuto, kAlways, kNever };

  void ApplyToMatching(const Given& given) {
    MatchSettings& match = settings_.match;
    switch (given.option) {
      using enum Option;
      // clang-format off
      case kRegexp: match.patterns.push_back({false, given.value}); break;
      case kFile: match.patterns.push_back({true, given.value}); break;
      case kAutomaton: match.automaton = given.value; break;
      case kAnd: match.required.push_back(given.value); break;
      case kNot: match.forbidden.push_back(given.value); break;
      case kFixed: SetSyntax(given, Syntax::kFixed); break;
      case kExtended: SetSyntax(given, Syntax::kPosixExtended); break;
      case kBasic: SetSyntax(given, Syntax::kPosixBasic); break;
      case kPerl: SetSyntax(given, Syntax::kDefault); break;
      case kBoolean: SetSyntax(given, Syntax::kBoolean); break;
      case kIgnoreCase: match.options.ignore_case = true; break;
      case kNoIgnoreCase: match.options.ignore_case = false; break;
      case kWord: match.options.whole_words = !Has(kLine); break;
      case kLine: match.options.whole_text = true; break;
      case kInvert: match.invert = true; break;
      case kNoUnicode: match.options.unicode = false; break;
      case kNoCrlf: match.format.crlf = false; break;
      case kNullData: match.format = {.terminator = '\0', .crlf = false}; break;
      // clang-format on
      case kEngine:
        match.options.engine = given.OneOf<Engine>({{"auto", Engine::kAuto},
                                                    {"bit-nfa", Engine::kBitNfa},
                                                    {"lazy-dfa", Engine::kLazyDfa},
                                                    {"reference", Engine::kReference}});
        break;
      default:
        break;
    }
  }

  void ApplyToPrinting(const Given& given) {
    PrintSettings& print = settings_.print;
    switch (given.option) {
      using enum Option;
      // clang-format off
      case kFilesWithMatches: print.report = Report::kNameIfAny; break;
      case kFilesWithoutMatch: print.report = Report::kNameIfNone; break;
      case kJson: print.json = true; break;
      case kOnlyMatching: print.only_matching = true; break;
      case kReplace: print.replacement = given.value; break;
      case kWithFilename: print.file_names = true; break;
      case kNoFilename: print.file_names = false; break;
      case kLineNumber: print.line_numbers = true; break;
      case kByteOffset: print.byte_offsets = true; break;
      case kWhich: print.which = true; break;
      case kInitialTab: print.initial_tab = true; break;
      case kNull: print.null_after_name = true; break;
      case kAfterContext: after_ = given.Number(); break;
      case kBeforeContext: before_ = given.Number(); break;
      case kContext: around_ = given.Number(); break;
      case kGroupSeparator: separator_ = given.value; break;
      case kNoGroupSeparator: separator_.reset(); break;
      case kLabel: print.label = given.value; break;
      case kLineBuffered: print.line_buffered = true; break;
      case kColor: color_ = given.value.empty() ? When::kAuto : ColorChoice(given); break;
      // clang-format on
      default:
        break;
    }
  }

  static When ColorChoice(const Given& given) {
    using enum When;
    return given.OneOf<When>({{"auto", kAuto},
                              {"always", kAlways},
                              {"never", kNever},
                              {"tty", kAuto},
                              {"if-tty", kAuto},
                              {"yes", kAlways},
                              {"force", kAlways},
                              {"no", kNever},
                              {"none", kNever}});
  }

  void ApplyToWalking(const Given& given) {
    using Directories = WalkSettings::Directories;
    using Devices = WalkSettings::Devices;
    WalkSettings& walk = settings_.walk;
    switch (given.option) {
      case Option::kDereferenceRecursive:
        walk.follow_links = true;
        [[fallthrough]];
      case Option::kRecursive:
        walk.directories = Directories::kRecurse;
        recursive_ = true;
        break;
      case Option::kDirectories:
        walk.directories = given.OneOf<Directories>({{"read", Directories::kRefuse},
                                                     {"skip", Directories::kSkip},
                                                     {"recurse", Directories::kRecurse}});
        recursive_ = walk.directories == Directories::kRecurse;
        break;
      case Option::kDevices:
        walk.devices = given.OneOf<Devices>({{"read", Devices::kRead}, {"skip", Devices::kSkip}});
        break;
      case Option::kInclude:
      case Option::kExclude:
        walk.file_filters.push_back({given.option == Option::kInclude, given.value});
        break;
      case Option::kExcludeFrom: {
        const std::string globs = ReadListFile(given.value, "");
        for (std::string_view glob : Split(globs, '\n')) {
          if (glob.ends_with('\r')) glob.remove_suffix(1);
          if (!glob.empty()) walk.file_filters.push_back({false, std::string(glob)});
        }
        break;
      }
      case Option::kExcludeDir:
        walk.directory_filters.push_back(
            {false, given.value.substr(0, given.value.find_last_not_of('/') + 1)});
        break;
      default:
        break;
    }
  }

  void ApplyToRunning(const Given& given) {
    switch (given.option) {
      using enum Option;
      // clang-format off
      case kHelp: settings_.action = Settings::Action::kHelp; break;
      case kVersion: settings_.action = Settings::Action::kVersion; break;
      case kText: settings_.binary = Binary::kPrint; break;
      case kSkipBinary: settings_.binary = Binary::kSkip; break;
      case kNoDecompress: settings_.decode.decompress = false; break;
      case kThreads: settings_.scan.threads = given.Number(); break;
      case kByteRange: SetByteRange(given); break;
      case kFollow: settings_.follow = true; break;
      case kNoMessages: settings_.no_messages = true; break;
      case kExplain: settings_.explain = true; break;
      case kStats: settings_.stats = true; break;
      case kProgress: settings_.progress = true; break;
      // clang-format on
      case kMaxCount:
        settings_.max_count = given.IsNegative() ? UINT64_MAX : given.Number();
        break;
      case kMaxLine:
        settings_.scan.max_line = given.Size(given.value);
        if (settings_.scan.max_line == 0) given.Refuse("a size of at least one byte");
        break;
      case kBinaryFiles:
        settings_.binary = given.OneOf<Binary>({{"binary", Binary::kWithhold},
                                                {"text", Binary::kPrint},
                                                {"without-match", Binary::kSkip}});
        break;
      case kEncoding:
        if (!IsKnownEncoding(given.value)) given.Refuse("a name that 'iconv -l' lists");
        settings_.decode.encoding = given.value;
        break;
      default:
        break;
    }
  }

  void SetSyntax(const Given& given, Syntax syntax) {
    if (syntax_ != nullptr && syntax_->option != given.option) RefuseBoth(*syntax_, given);
    syntax_ = &given;
    settings_.match.options.syntax = syntax;
    settings_.match.options.longest = syntax != Syntax::kDefault;
  }

  void SetByteRange(const Given& given) {
    const std::string text = given.value + ':';
    const std::vector<std::string_view> fields = Split(text, ':');
    if (fields.size() != 2 && fields.size() != 3) given.Refuse("A:B, A: or :B");
    settings_.scan.begin = fields[0].empty() ? 0 : given.Size(fields[0]);
    settings_.scan.end = fields[1].empty() ? UINT64_MAX : given.Size(fields[1]);
    settings_.scan.first_line =
        fields.size() == 2
            ? 0
            : Given{{}, "the N of --byte-range A:B:N", std::string(fields[2])}.Number();
    if (settings_.scan.begin > settings_.scan.end) given.Refuse("A:B with A no more than B");
  }

  [[nodiscard]] const Given* Find(Option option) const {
    const auto found = std::ranges::find(line_.options, option, &Given::option);
    return found == line_.options.end() ? nullptr : &*found;
  }

  [[nodiscard]] bool Has(Option option) const { return Find(option) != nullptr; }

  [[noreturn]] static void RefuseBoth(const Given& one, const Given& other) {
    throw Refusal(one.spelling + " cannot be used with " + other.spelling);
  }

  void RefuseConflicts() const {
    const auto excludes = [this](Option option, std::initializer_list<Option> others) {
      for (const Option other : others) {
        if (Has(option) && Has(other)) RefuseBoth(*Find(option), *Find(other));
      }
    };
    using enum Option;
    excludes(kAutomaton, {kRegexp, kFile});
    excludes(kJson, {kCount, kCountRules, kFilesWithMatches, kFilesWithoutMatch});
    excludes(kCountRules, {kCount, kInvert, kFilesWithMatches, kFilesWithoutMatch});
    excludes(kFollow, {kCount, kCountRules, kFilesWithoutMatch, kByteRange});
  }

  void TakeOperands() {
    std::vector<std::string>& operands = line_.operands;
    if (settings_.match.patterns.empty() && !settings_.match.automaton) {
      if (operands.empty()) {
        throw Refusal("no pattern\n" + std::string(kUsage) + "\nSee 'criba --help'.");
      }
      settings_.match.patterns.push_back({false, operands.front()});
      operands.erase(operands.begin());
    }
    settings_.walk.implicit_dot = operands.empty() && recursive_;
    if (operands.empty()) operands.emplace_back(recursive_ ? "." : "-");
    if (operands.size() > 1 && !settings_.print.file_names) settings_.print.file_names = true;
    settings_.walk.operands = std::move(operands);
  }

  void SettlePrinting() {
    PrintSettings& print = settings_.print;
    if (Has(Option::kCount) && print.report == Report::kLines) print.report = Report::kCount;
    if (Has(Option::kCountRules)) print.report = Report::kRuleCounts;
    if (Has(Option::kQuiet)) print.report = Report::kNothing;
    print.json = print.json && print.report == Report::kLines;
    print.before = before_.value_or(around_.value_or(0));
    print.after = after_.value_or(around_.value_or(0));
    if ((before_ || after_ || around_) && print.report == Report::kLines && !print.json) {
      print.group_separator = separator_;
    }
    print.colored = color_ == When::kAlways || (color_ == When::kAuto && TerminalWantsColor());
    if (print.colored) print.palette = Palette::FromGrepColors(Environment("GREP_COLORS"));
    print.line_buffered = print.line_buffered || isatty(STDOUT_FILENO) != 0;
  }

  void SettleReading() {
    const PrintSettings& print = settings_.print;
    settings_.scan.number_lines =
        print.report == Report::kLines && (print.line_numbers || print.json);
    settings_.decode.terminator = settings_.match.format.terminator;
    if (settings_.decode.terminator == '\0') settings_.binary = Binary::kPrint;
    // For tests, which make chunks tiny so as to cross every edge.
    if (const std::string_view size = Environment("CRIBA_CHUNK_SIZE"); !size.empty()) {
      settings_.scan.chunk_size = Given{{}, "CRIBA_CHUNK_SIZE", std::string(size)}.Size(size);
    }
  }

  CommandLine line_;
  Settings settings_;
  const Given* syntax_ = nullptr;
  std::optional<size_t> before_;
  std::optional<size_t> after_;
  std::optional<size_t> around_;
  std::optional<std::string> separator_ = "--";
  When color_ = When::kAuto;
  bool recursive_ = false;
};

}  // namespace

Settings ParseArguments(int argc, char** argv) {
  return Interpreter(ReadCommandLine(argc, argv)).Run();
}

}  // namespace criba::command
