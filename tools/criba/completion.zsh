#compdef criba

# The first operand is the pattern, unless an option has given one.
local instead='(1)*'

_arguments -s -S \
  $instead{-e+,--regexp=}'[a pattern]:pattern: ' \
  $instead{-f+,--file=}'[a file of patterns]:file:_files' \
  '(1)--automaton=[an automaton in place of the pattern]:file:_files' \
  {-F,--fixed-strings}'[patterns are fixed strings]' \
  {-E,--extended-regexp}'[POSIX extended syntax]' \
  {-G,--basic-regexp}'[POSIX basic syntax]' \
  {-P,--perl-regexp}'[the default syntax]' \
  '--boolean[patterns may use A&B and ~(A)]' \
  {-i,--ignore-case}'[ignore case]' \
  '--no-ignore-case[do not ignore case]' \
  {-w,--word-regexp}'[match whole words]' \
  {-x,--line-regexp}'[match whole lines]' \
  {-v,--invert-match}'[select the lines that do not match]' \
  '*--and=[the line must also match this]:pattern: ' \
  '*--not=[the line must not match this]:pattern: ' \
  '--no-unicode[match bytes, with ASCII classes and case]' \
  {-c,--count}'[count the selected lines of each file]' \
  '--count-rules[count the lines that each pattern matches]' \
  {-l,--files-with-matches}'[name the files with a selected line]' \
  {-L,--files-without-match}'[name the files with none]' \
  {-q,--quiet,--silent}'[print nothing]' \
  {-s,--no-messages}'[no messages about files]' \
  {-m+,--max-count=}'[stop after this many lines of a file]:lines: ' \
  {-o,--only-matching}'[print only the matches]' \
  '--replace=[print each match as this]:template: ' \
  '--json[print JSON Lines]' \
  '--which[print the numbers of the patterns that match]' \
  {-n,--line-number}'[print line numbers]' \
  {-b,--byte-offset}'[print byte offsets]' \
  {-H,--with-filename}'[print file names]' \
  {-h,--no-filename}'[print no file names]' \
  '--label=[the name of standard input]:name: ' \
  {-T,--initial-tab}'[a tab before each line]' \
  {-Z,--null}'[a NUL after each file name]' \
  {-A+,--after-context=}'[lines of context after]:lines: ' \
  {-B+,--before-context=}'[lines of context before]:lines: ' \
  {-C+,--context=}'[lines of context around]:lines: ' \
  '--group-separator=[the line between groups]:separator: ' \
  '--no-group-separator[no line between groups]' \
  {--color=-,--colour=-}'[when to use colour]::when:(auto always never)' \
  '--line-buffered[print results as soon as they are found]' \
  {-r,--recursive}'[with no path, search the current directory]' \
  {-R,--dereference-recursive}'[follow all symbolic links]' \
  {-d+,--directories=}'[what to do with directories]:action:(read skip recurse)' \
  {-D+,--devices=}'[what to do with devices and FIFOs]:action:(read skip)' \
  '*--include=[search only these files]:glob: ' \
  '*--exclude=[skip these files]:glob: ' \
  '*--exclude-from=[skip the files that these globs match]:file:_files' \
  '*--exclude-dir=[skip these directories]:glob: ' \
  '--follow[keep reading, through rotation and truncation]' \
  '--byte-range=[only the lines that start in this range]:range A\:B: ' \
  {-a,--text}'[print lines that hold a NUL]' \
  '-I[skip binary files]' \
  '--binary-files=[what to do with lines that hold a NUL]:type:(binary text without-match)' \
  {-z,--null-data}'[lines end with NUL]' \
  '--encoding=[transcode from this encoding]:encoding:(latin1 cp1252 utf-8 utf-16le utf-16be)' \
  {-U,--no-crlf,--binary}'[the CR of a CRLF is text]' \
  '--no-decompress[search archives as they are]' \
  '--max-line=[refuse a longer line]:size: ' \
  {-j+,--threads=}'[the number of threads]:threads: ' \
  '--engine=[force one matcher]:engine:(auto bit-nfa lazy-dfa reference)' \
  '--explain[show the plan of the search]' \
  '--stats[show totals and time]' \
  '--progress[show a progress bar]' \
  '(- *)'{-V,--version}'[show the version and SIMD target]' \
  '(- *)--help[show the help]' \
  '1: :_guard "^-*" pattern' \
  '*:path:_files'
