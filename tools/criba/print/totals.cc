#include "print/totals.h"

#include <array>
#include <cstdio>

namespace criba::command {

std::string FormatBytes(double bytes) {
  constexpr std::array kUnits{"B", "kB", "MB", "GB", "TB", "PB"};
  size_t unit = 0;
  for (; bytes >= 1000 && unit + 1 < kUnits.size(); ++unit) bytes /= 1000;
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*f %s", unit == 0 ? 0 : 1, bytes, kUnits[unit]);
  return text.data();
}

void PrintRuleCounts(const Query& query, const Tally& total, Output& out) {
  for (size_t pattern = 0; pattern < query.matcher().regex().pattern_count(); ++pattern) {
    const auto counted = total.lines_by_pattern.find(pattern);
    out.AppendNumber(counted == total.lines_by_pattern.end() ? 0 : counted->second);
    out.Append('\t');
    out.AppendNumber(pattern + 1);
    out.Append('\t');
    out.Append(query.patterns()[pattern]);
    out.Append('\n');
  }
}

std::string DescribeRun(const Query& query, const Tally& total,
                        std::chrono::nanoseconds compile_time,
                        std::chrono::nanoseconds search_time) {
  using std::to_string;
  using Seconds = std::chrono::duration<double>;
  const double searching = Seconds(search_time).count();
  const Statistics engine = query.matcher().regex().statistics();
  std::string text;
  const auto row = [&text](std::string label, const std::string& value) {
    label.resize(20, ' ');
    text += label + value + '\n';
  };
  row("files searched", to_string(total.files));
  row("files selected", to_string(total.files_with_lines));
  row("lines selected", to_string(total.lines));
  row("bytes searched", to_string(total.bytes));
  row("compile time", to_string(Seconds(compile_time).count()) + " s");
  row("search time", to_string(searching) + " s, " +
                         FormatBytes(static_cast<double>(total.bytes) / searching) + "/s");
  row("DFA states built", to_string(engine.dfa_states));
  row("DFA cache size", FormatBytes(static_cast<double>(engine.dfa_cache_bytes)));
  row("DFA cache clears", to_string(engine.dfa_cache_clears));
  row("bit NFA takeovers", to_string(engine.bit_nfa_takeovers));
  row("SIMD target", std::string(SimdTarget()));
  return text;
}

}  // namespace criba::command
