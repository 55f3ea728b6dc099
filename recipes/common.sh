# shellcheck shell=bash
# What both the stages and the corpora's preparations use.

die() {
  printf '%s\n' "$*" >&2
  exit 1
}

# AWK chooses the implementation. Paths go in through the environment, since -v reads escapes.
awk() { command "${AWK:-awk}" "$@"; }

# Prints the path of the dictionary that meant uses by default.
find_cmudict() {
  local path
  for path in /usr{,/local}/share/pocketsphinx/model/en-us/cmudict-en-us.dict; do
    [[ ! -r $path ]] || { echo "$path" && return; }
  done
  die "CMUdict is not installed: apt install pocketsphinx-en-us, or give --lexicon"
}
