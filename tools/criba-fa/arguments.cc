#include "arguments.h"

#include <getopt.h>

#include <algorithm>
#include <charconv>

#include "verbs.h"

namespace criba::fa_tool {
namespace {

constexpr int kOperand = 1;  // As getopt_long returns it.

enum LongOption {
  kFrom = 256,
  kTo,
  kAlphabet,
  kComplete,
  kKeepDead,
  kSkipComments,
  kTrace,
  kMaxStates,
  kJson,
  kVersion
};

constexpr option kOptions[] = {{"from", required_argument, nullptr, kFrom},
                               {"to", required_argument, nullptr, kTo},
                               {"output", required_argument, nullptr, 'o'},
                               {"alphabet", required_argument, nullptr, kAlphabet},
                               {"complete", no_argument, nullptr, kComplete},
                               {"keep-dead", no_argument, nullptr, kKeepDead},
                               {"skip-comments", no_argument, nullptr, kSkipComments},
                               {"trace", no_argument, nullptr, kTrace},
                               {"max-states", required_argument, nullptr, kMaxStates},
                               {"json", no_argument, nullptr, kJson},
                               {"help", no_argument, nullptr, 'h'},
                               {"version", no_argument, nullptr, kVersion},
                               {}};

[[noreturn]] void Misuse(const std::string& message) {
  throw Failure{message + "\nTry 'criba-fa --help'."};
}

// For a wrong name, it suggests the verb that starts most like it.
const Verb& FindVerb(const std::string& name) {
  const auto shared = [&](const Verb& verb) {
    return std::ranges::mismatch(name, verb.name).in1 - name.begin();
  };
  const Verb& nearest = *std::ranges::max_element(Verbs(), {}, shared);
  if (nearest.name == name) return nearest;
  Misuse("there is no verb '" + name + "'" +
         (shared(nearest) >= 3 ? "; did you mean '" + std::string(nearest.name) + "'?" : ""));
}

size_t ParseCount(const std::string& option, std::string_view text, size_t least) {
  size_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || end != text.data() + text.size() || count < least) {
    Misuse(option + " takes a whole number from " + std::to_string(least) + ", not '" +
           std::string(text) + "'");
  }
  return count;
}

fa::Format ParseFormat(const std::string& name) {
  const std::optional<fa::Format> format = fa::FormatOf(name);
  if (format && name.find('.') == std::string::npos) return *format;
  Misuse("there is no format '" + name + "'; there are fa, csv, tsv, att, jff, table, dot and svg");
}

void Apply(int option, const std::string& value, Arguments& arguments) {
  switch (option) {
    case kFrom:
      arguments.from = ParseFormat(value);
      break;
    case kTo:
      arguments.to = ParseFormat(value);
      break;
    case 'o':
      arguments.output = value;
      break;
    case kAlphabet:
      arguments.alphabet = value;
      break;
    case kMaxStates:
      arguments.max_states = ParseCount("--max-states", value, 1);
      break;
    case 'j':
      arguments.threads = ParseCount("-j", value, 0);
      break;
    case 'n':
      arguments.word_count = ParseCount("-n", value, 0);
      break;
    case 'E':
      arguments.patterns.syntax = Syntax::kPosixExtended;
      break;
    case 'G':
      arguments.patterns.syntax = Syntax::kPosixBasic;
      break;
    case 'F':
      arguments.patterns.syntax = Syntax::kFixed;
      break;
    case kOperand:
      arguments.operands.push_back(value);
      break;
    default:
      arguments.complete |= option == kComplete;
      arguments.trace |= option == kTrace;
      arguments.json |= option == kJson;
      arguments.keep_dead |= option == kKeepDead;
      arguments.skip_comments |= option == kSkipComments;
      arguments.patterns.ignore_case |= option == 'i';
      arguments.help |= option == 'h';
      arguments.version |= option == kVersion;
  }
}

// The format that the name of the output asks for.
std::optional<fa::Format> FormatOfOutput(const std::string& path) {
  for (const char* extension : {".png", ".pdf", ".jpg", ".jpeg", ".xlsx", ".ods"}) {
    if (!path.ends_with(extension)) continue;
    Misuse(std::string("cannot write ") + extension +
           " files; write .svg or .dot for a picture, and .csv for a spreadsheet");
  }
  return path.find('.') == std::string::npos ? std::nullopt : fa::FormatOf(path);
}

// Refuses a wrong number of operands, and the options that only other verbs take.
void Check(const Arguments& arguments, bool has_count) {
  const Verb& verb = *arguments.verb;
  const std::string name(verb.name);
  if (arguments.operands.size() < verb.least || arguments.operands.size() > verb.most) {
    Misuse("usage: criba-fa " + name + ' ' + std::string(verb.operands));
  }
  if (arguments.json && name != "info" && name != "lint") Misuse("--json is for info and lint");
  if (arguments.skip_comments && name != "lint") Misuse("--skip-comments is for lint");
  if (arguments.alphabet && (name == "lint" || name == "lower-bound")) {
    Misuse("--alphabet is for the verbs that take an automaton");
  }
  if (has_count && name != "words") Misuse("-n is for words");
  if (arguments.to && verb.build == nullptr) Misuse("--to is for the verbs that give an automaton");
}

}  // namespace

Arguments ParseArguments(int argc, char** argv) {
  Arguments arguments;
  bool has_count = false;
  for (int option = 0;
       (option = getopt_long(argc, argv, "-:o:j:n:EFGih", kOptions, nullptr)) != -1;) {
    if (option == ':') Misuse(std::string(argv[optind - 1]) + " needs a value");
    if (option == '?') {
      const bool is_short = optopt > 0 && optopt < kFrom;
      Misuse("there is no option " +
             (is_short ? std::string{'-', static_cast<char>(optopt)} : argv[optind - 1]) +
             "; put -- before an operand that starts with -");
    }
    has_count |= option == 'n';
    Apply(option, optarg != nullptr ? optarg : "", arguments);
  }
  arguments.operands.insert(arguments.operands.end(), argv + optind, argv + argc);
  if (arguments.help || arguments.version) return arguments;
  if (arguments.operands.empty()) Misuse("usage: criba-fa VERB OPERAND... [OPTION...]");
  arguments.verb = &FindVerb(arguments.operands[0]);
  arguments.operands.erase(arguments.operands.begin());
  Check(arguments, has_count);
  if (arguments.verb->build != nullptr && arguments.output && !arguments.to) {
    arguments.to = FormatOfOutput(*arguments.output);
  }
  return arguments;
}

std::string Help() {
  std::string text = R"(Usage: criba-fa VERB OPERAND... [OPTION...]
Builds, transforms and compares finite automata, and checks files of search rules.

  criba-fa minimize 're:(a|b)*abb' --to table
  criba-fa determinize nfa.csv --trace -o dfa.svg
  criba-fa equivalent answer.jff 're:(01|010)*'
  criba-fa complement 're:.*bb.*' --alphabet ab | criba-fa to-regex -
  criba-fa lint -E ignore.rules

An automaton (A, B) is a file, - for standard input, or re:PATTERN.

Verbs:
)";
  for (const Verb& verb : Verbs()) {
    std::string usage = "  " + std::string(verb.name) + ' ' + std::string(verb.operands);
    usage.resize(32, ' ');
    text.append(usage).append(verb.summary) += '\n';
  }
  return text + R"(
Options:
  --from FORMAT, --to FORMAT    fa, csv, tsv, att or jff; to write, also table, dot or svg
                                (default: by the file's extension, or else fa)
  -o, --output FILE             write to FILE, which is replaced only on success
  --alphabet CHARS              use exactly these symbols: ab, or a class such as '[a-z]'
  --complete                    give the result a dead state, and an arc on every symbol
  --keep-dead                   leave dead states in the result, and add none
  --trace                       show the working on standard error
  --max-states N                stop a construction at N states (default 5000000, about 1 GB)
  -j N                          use N threads (default: all cores)
  -E, -G, -F, -i                patterns are extended, basic, fixed or caseless, as in grep
  --skip-comments               make lint skip blank lines and # lines
  --help, --version

The exit code is 0 for yes, 1 for no or for lint's findings, and 2 on an error.)";
}

}  // namespace criba::fa_tool
