// The text of --help: at most two screens of 24 lines and 80 columns.
#pragma once

#include <string_view>

namespace criba::command {

inline constexpr std::string_view kUsage = "Usage: criba [OPTION...] PATTERN [PATH...]";

inline constexpr std::string_view kHelpText = R"(Examples:
  criba -n 'Failed password.*port \d+' auth.log auth.log.2.gz
  criba -i error --and disk --not smartd /var/log
  criba -o --replace '$user' 'Invalid user (?<user>\S+)' auth.log
  criba --follow --which -f rules.txt app.log

Usage: criba [OPTION...] PATTERN [PATH...]
Prints the lines that match, as grep does. Searches directories, and unpacks
gzip, zstd, xz and bzip2. Exits 0 if a line is selected, 1 if none, 2 on error.

Patterns
  -e PATTERN, -f FILE  patterns; repeatable  -i  ignore case (--no-ignore-case)
  -F  fixed strings    -P  default syntax    -w  whole words   -x  whole lines
  -E, -G  POSIX extended, basic syntax       -v  select lines that do not match
  --and P, --not P     the line must also match, or must not match, P
  --boolean            patterns may use A&B (both) and ~(A) (not)
  --automaton FILE     an automaton in place of the pattern
  --no-unicode         match bytes, with ASCII's \w, \d, \s, \b and case
Output
  -n  line numbers     -b  byte offsets      -H, -h  with, without file names
  -o  matches only     -c  count lines       -l, -L  files with, without a match
  -m N  stop after N   -q  print nothing     -s  no messages about files
  -A N, -B N, -C N, -NUM   lines of context after, before, around
  --which              before each line, the numbers of the patterns it matches
  --count-rules        count the lines that each pattern matches
  --replace T          print each match as T, with $1 and ${name} for groups
  --json               JSON Lines, as ripgrep's, with pattern numbers and groups
  --color[=WHEN]       auto, always or never; auto respects NO_COLOR
  --group-separator S, --no-group-separator, --label NAME, --line-buffered
  -Z  a NUL after each file name             -T  a tab before each line
Input
  -r  with no PATH, search .                 -R  and follow all symbolic links
  --include GLOB, --exclude GLOB, --exclude-from FILE, --exclude-dir GLOB
  -d ACTION, -D ACTION   read or skip directories; devices and FIFOs
  -a  print lines that hold NUL              -I  skip them (--binary-files TYPE)
  -z  lines end with NUL                     --no-crlf  the CR of a CRLF is text
  --follow             keep reading, through rotation and truncation
  --byte-range A:B     only the lines that start at byte A or later and before B
  --encoding E         transcode from E, such as latin1 (UTF-16 is recognised)
  --no-decompress      search archives as they are
  --max-line SIZE      refuse a longer line (1G)
Running
  -j N                 threads (all cores); the output is the same for every N
  --engine E           auto, bit-nfa, lazy-dfa or reference
  --explain, --stats, --progress   on stderr: the plan; totals and time; a bar
  --version, --help    grep's long names work too; `man criba` has the details
)";

}  // namespace criba::command
