#include "engine/plan/explain.h"

#include <string_view>

namespace criba::detail {
namespace {

using std::to_string;

constexpr size_t kFactorsShown = 4;

std::string ShowByte(unsigned byte) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  if (byte >= ' ' && byte <= '~') return {static_cast<char>(byte)};
  return {'\\', 'x', kDigits[byte >> 4], kDigits[byte & 15]};
}

std::string ShowSet(const ByteSet& set) {
  if (set.size() == 1) return ShowByte(set.min());
  std::string shown = "[";
  for (unsigned first = 0; first < 256; ++first) {
    if (!set.Contains(first)) continue;
    unsigned last = first;
    while (last < 255 && set.Contains(last + 1)) ++last;
    shown += ShowByte(first) + (last > first + 1 ? "-" : "") + (last > first ? ShowByte(last) : "");
    first = last;
  }
  return shown + "]";
}

std::string ShowFactors(const FactorList& factors) {
  std::string shown;
  for (size_t factor = 0; factor < std::min(factors.size(), kFactorsShown); ++factor) {
    shown += factor == 0 ? "\"" : ", \"";
    for (size_t i = 0; i < factors.length(factor); ++i) shown += ShowSet(factors.At(factor, i));
    shown += '"';
  }
  if (factors.size() > kFactorsShown) {
    shown += " and " + to_string(factors.size() - kFactorsShown) + " more";
  }
  return shown;
}

}  // namespace

std::string DescribeScout(const Scout* scout) {
  if (scout == nullptr) return "sieve: none\n";
  const Trail& trail = scout->trail();
  return "sieve: " + scout->sieve().Describe() + " for " + ShowFactors(trail.factors) +
         (trail.proof.of != Proof::Of::kNothing ? "; a hit is a match\n" : "\n");
}

std::string DescribeStreams(const StreamProgram* streams) {
  if (streams == nullptr) return "bit streams: none\n";
  return "bit streams: " + to_string(streams->classes.size()) + " classes and " +
         to_string(streams->gates.size() - streams->classes.size() - StreamProgram::kFirstGate) +
         " operations give " +
         (streams->lines          ? "lines"
          : streams->walk.empty() ? "starts"
                                  : "spans and groups") +
         ", where no sieve pays\n";
}

std::string DescribeMatchers(const Program& program) {
  constexpr std::array kNames = {"lazy DFA, then bit NFA", "bit NFA", "lazy DFA", "reference"};
  constexpr std::array kEncodings = {"bytes", "characters", "bytes of characters"};
  const bool backtracks =
      program.engine() == Engine::kAuto && program.backtrack_program(false) != nullptr;
  return std::string("matcher: ") + (backtracks ? "backtracker, then " : "") +
         kNames[static_cast<size_t>(program.engine())] + ", on " +
         kEncodings[static_cast<size_t>(program.tree().units.encoding)] + "; " +
         to_string(program.tree().shape.positions) + " positions\n";
}

std::string DescribeRules(const RuleSet& rules) {
  std::string text = "rules: " + to_string(rules.size() - rules.rest_size()) +
                     " checked where their factors stand, and " + to_string(rules.rest_size()) +
                     " searched for in " + to_string(rules.rest().size()) + " passes\n";
  for (const GramSieve& sieve : rules.gram_sieves()) text += "sieve: " + sieve.Describe() + "\n";
  for (const ProbeSieve& sieve : rules.probe_sieves()) text += "sieve: " + sieve.Describe() + "\n";
  return text;
}

}  // namespace criba::detail
