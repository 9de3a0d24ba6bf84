# bash completion for criba.

_criba() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words
  # bash breaks --name=value into three words.
  if [[ $current == = ]]; then
    current=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  elif [[ $previous == --colo*r ]]; then
    previous=
  fi
  case $previous in
    --color | --colour) words='auto always never' ;;
    --engine) words='auto bit-nfa lazy-dfa reference' ;;
    --binary-files) words='binary text without-match' ;;
    -d | --directories) words='read skip recurse' ;;
    -D | --devices) words='read skip' ;;
    --encoding) words=$(iconv -l | tr -d / | tr '[:upper:]' '[:lower:]') ;;
    *)
      [[ $current == -* ]] || return 0
      words='--after-context --and --automaton --basic-regexp --before-context --binary
        --binary-files --boolean --byte-offset --byte-range --color --colour --context --count
        --count-rules --dereference-recursive --devices --directories --encoding --engine
        --exclude --exclude-dir --exclude-from --explain --extended-regexp --file
        --files-with-matches --files-without-match --fixed-strings --follow --group-separator
        --help --ignore-case --include --initial-tab --invert-match --json --label
        --line-buffered --line-number --line-regexp --max-count --max-line --no-crlf
        --no-decompress --no-filename --no-group-separator --no-ignore-case --no-messages
        --no-unicode --not --null --null-data --only-matching --perl-regexp --progress --quiet
        --recursive --regexp --replace --silent --stats --text --threads --version --which
        --with-filename --word-regexp'
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _criba criba
