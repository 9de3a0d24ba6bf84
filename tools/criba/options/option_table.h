// The names of all the command's options. A test keeps the help, the manual and the completions in
// step with this table.
#pragma once

#include <array>
#include <cstdint>

namespace criba::command {

// An option that has a letter has that letter as its value.
enum class Option : uint16_t {
  kAfterContext = 'A',
  kBeforeContext = 'B',
  kContext = 'C',
  kDevices = 'D',
  kExtended = 'E',
  kFixed = 'F',
  kBasic = 'G',
  kWithFilename = 'H',
  kSkipBinary = 'I',
  kFilesWithoutMatch = 'L',
  kPerl = 'P',
  kDereferenceRecursive = 'R',
  kInitialTab = 'T',
  kNoCrlf = 'U',
  kVersion = 'V',
  kNull = 'Z',
  kText = 'a',
  kByteOffset = 'b',
  kCount = 'c',
  kDirectories = 'd',
  kRegexp = 'e',
  kFile = 'f',
  kNoFilename = 'h',
  kIgnoreCase = 'i',
  kThreads = 'j',
  kFilesWithMatches = 'l',
  kMaxCount = 'm',
  kLineNumber = 'n',
  kOnlyMatching = 'o',
  kQuiet = 'q',
  kRecursive = 'r',
  kNoMessages = 's',
  kInvert = 'v',
  kWord = 'w',
  kLine = 'x',
  kNullData = 'z',

  kAnd = 256,
  kAutomaton,
  kBinaryFiles,
  kBoolean,
  kByteRange,
  kColor,
  kCountRules,
  kEncoding,
  kEngine,
  kExclude,
  kExcludeDir,
  kExcludeFrom,
  kExplain,
  kFollow,
  kGroupSeparator,
  kHelp,
  kInclude,
  kJson,
  kLabel,
  kLineBuffered,
  kMaxLine,
  kNoDecompress,
  kNoGroupSeparator,
  kNoIgnoreCase,
  kNoUnicode,
  kNot,
  kProgress,
  kReplace,
  kStats,
  kWhich,
};

// In the order of getopt's no_argument, required_argument and optional_argument.
enum class Argument : uint8_t { kNone, kRequired, kOptional };

struct OptionName {
  Option option;
  const char* name;  // Empty if there is only the letter.
  Argument argument = Argument::kNone;

  [[nodiscard]] constexpr char letter() const {
    return option < Option::kAnd ? static_cast<char>(option) : '\0';
  }
};

// An option's second row is another spelling that grep accepts.
inline constexpr auto kOptionTable = std::to_array<OptionName>({
    {Option::kRegexp, "regexp", Argument::kRequired},
    {Option::kFile, "file", Argument::kRequired},
    {Option::kFixed, "fixed-strings"},
    {Option::kExtended, "extended-regexp"},
    {Option::kBasic, "basic-regexp"},
    {Option::kPerl, "perl-regexp"},
    {Option::kBoolean, "boolean"},
    {Option::kAutomaton, "automaton", Argument::kRequired},
    {Option::kIgnoreCase, "ignore-case"},
    {Option::kNoIgnoreCase, "no-ignore-case"},
    {Option::kWord, "word-regexp"},
    {Option::kLine, "line-regexp"},
    {Option::kInvert, "invert-match"},
    {Option::kAnd, "and", Argument::kRequired},
    {Option::kNot, "not", Argument::kRequired},
    {Option::kNoUnicode, "no-unicode"},

    {Option::kCount, "count"},
    {Option::kCountRules, "count-rules"},
    {Option::kFilesWithMatches, "files-with-matches"},
    {Option::kFilesWithoutMatch, "files-without-match"},
    {Option::kQuiet, "quiet"},
    {Option::kQuiet, "silent"},
    {Option::kNoMessages, "no-messages"},
    {Option::kMaxCount, "max-count", Argument::kRequired},
    {Option::kOnlyMatching, "only-matching"},
    {Option::kReplace, "replace", Argument::kRequired},
    {Option::kJson, "json"},
    {Option::kWhich, "which"},
    {Option::kLineNumber, "line-number"},
    {Option::kByteOffset, "byte-offset"},
    {Option::kWithFilename, "with-filename"},
    {Option::kNoFilename, "no-filename"},
    {Option::kLabel, "label", Argument::kRequired},
    {Option::kInitialTab, "initial-tab"},
    {Option::kNull, "null"},
    {Option::kAfterContext, "after-context", Argument::kRequired},
    {Option::kBeforeContext, "before-context", Argument::kRequired},
    {Option::kContext, "context", Argument::kRequired},
    {Option::kGroupSeparator, "group-separator", Argument::kRequired},
    {Option::kNoGroupSeparator, "no-group-separator"},
    {Option::kColor, "color", Argument::kOptional},
    {Option::kColor, "colour", Argument::kOptional},
    {Option::kLineBuffered, "line-buffered"},

    {Option::kRecursive, "recursive"},
    {Option::kDereferenceRecursive, "dereference-recursive"},
    {Option::kDirectories, "directories", Argument::kRequired},
    {Option::kDevices, "devices", Argument::kRequired},
    {Option::kInclude, "include", Argument::kRequired},
    {Option::kExclude, "exclude", Argument::kRequired},
    {Option::kExcludeFrom, "exclude-from", Argument::kRequired},
    {Option::kExcludeDir, "exclude-dir", Argument::kRequired},
    {Option::kFollow, "follow"},
    {Option::kByteRange, "byte-range", Argument::kRequired},
    {Option::kText, "text"},
    {Option::kSkipBinary, ""},
    {Option::kBinaryFiles, "binary-files", Argument::kRequired},
    {Option::kNullData, "null-data"},
    {Option::kEncoding, "encoding", Argument::kRequired},
    {Option::kNoCrlf, "no-crlf"},
    {Option::kNoCrlf, "binary"},
    {Option::kNoDecompress, "no-decompress"},
    {Option::kMaxLine, "max-line", Argument::kRequired},

    {Option::kThreads, "threads", Argument::kRequired},
    {Option::kEngine, "engine", Argument::kRequired},
    {Option::kExplain, "explain"},
    {Option::kStats, "stats"},
    {Option::kProgress, "progress"},
    {Option::kVersion, "version"},
    {Option::kHelp, "help"},
});

}  // namespace criba::command
