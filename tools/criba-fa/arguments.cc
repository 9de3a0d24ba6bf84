#include "arguments.h"

#include <getopt.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "verbs.h"

namespace criba::fa_tool {
namespace {

enum LongOption { kFrom = 256, kTo, kAlphabet, kComplete, kTrace, kMaxStates, kJson, kVersion };

constexpr option kOptions[] = {{"from", required_argument, nullptr, kFrom},
                               {"to", required_argument, nullptr, kTo},
                               {"output", required_argument, nullptr, 'o'},
                               {"alphabet", required_argument, nullptr, kAlphabet},
                               {"complete", no_argument, nullptr, kComplete},
                               {"trace", no_argument, nullptr, kTrace},
                               {"max-states", required_argument, nullptr, kMaxStates},
                               {"json", no_argument, nullptr, kJson},
                               {"help", no_argument, nullptr, 'h'},
                               {"version", no_argument, nullptr, kVersion},
                               {}};

[[noreturn]] void Misuse(const std::string& message) {
  throw Failure{message + "\nTry 'criba-fa --help'."};
}

size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const size_t best =
          std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)});
      diagonal = std::exchange(row[j], best);
    }
  }
  return row.back();
}

const Verb& FindVerb(const std::string& name) {
  const auto distance = [&](const Verb& verb) { return EditDistance(name, verb.name); };
  const Verb& nearest = *std::ranges::min_element(Verbs(), {}, distance);
  if (nearest.name == name) return nearest;
  Misuse("there is no verb '" + name + "'" +
         (distance(nearest) <= 3 ? "; did you mean '" + std::string(nearest.name) + "'?" : ""));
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
  if (const std::optional<fa::Format> format = fa::FormatOf(name)) return *format;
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
    case 1:
      arguments.operands.push_back(value);
      break;
    default:
      arguments.complete |= option == kComplete;
      arguments.trace |= option == kTrace;
      arguments.json |= option == kJson;
      arguments.extended |= option == 'E';
      arguments.help |= option == 'h';
      arguments.version |= option == kVersion;
  }
}

// Refuses what the verb would otherwise ignore.
void Check(const Arguments& arguments, bool has_count) {
  const Verb& verb = *arguments.verb;
  const std::string name(verb.name);
  if (arguments.operands.size() < verb.least || arguments.operands.size() > verb.most) {
    Misuse("usage: criba-fa " + name + ' ' + std::string(verb.operands));
  }
  if (arguments.json && name != "info" && name != "lint") Misuse("--json is for info and lint");
  if (has_count && name != "words") Misuse("-n is for words");
  if (arguments.to && verb.build == nullptr) Misuse("--to is for the verbs that give an automaton");
}

}  // namespace

Arguments ParseArguments(int argc, char** argv) {
  Arguments arguments;
  bool has_count = false;
  for (int option = 0; (option = getopt_long(argc, argv, "-:o:j:n:Eh", kOptions, nullptr)) != -1;) {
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
  --trace                       show the working on standard error
  --max-states N                stop a construction at N states (default 5000000, about 1 GB)
  -j N                          use N threads (default: all cores)
  -E                            patterns are POSIX extended, as for grep -E
  --help, --version

The exit code is 0 for yes, 1 for no or for lint's findings, and 2 on an error.)";
}

}  // namespace criba::fa_tool
