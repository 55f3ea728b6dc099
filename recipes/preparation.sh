# shellcheck shell=bash
# Sourced by each egs/*/local/prepare.sh, which is called as `prepare.sh CORPUS FOLDER [ARGUMENT...]`.
# It prints a listing of the corpus (see listing.awk), and may keep files of its own in FOLDER.
set -euo pipefail
shopt -s inherit_errexit nullglob
export LC_ALL=C

root=$(dirname "${BASH_SOURCE[0]}")/..
recipes=$root/recipes
source "$root/recipes/common.sh"
export CORPUS=${1?usage: prepare.sh CORPUS FOLDER} FOLDER=${2?usage: prepare.sh CORPUS FOLDER}
export RECIPES=$recipes
mkdir -p "$FOLDER"

# usage: say KEY VALUE...      prints a line of the listing
say() { printf '%s\t%s\n' "$1" "${*:2}"; }

# Prints `PATH<tab>BYTES` for each file of the corpus but the hidden, PATH being relative to it.
list_files() {
  find -L "$CORPUS" -mindepth 1 -name '.*' -prune -o \
    -name $'*[\t\n]*' -prune -fprintf /dev/stderr '%p has a tab or line break in its name; skipped\n' -o \
    -type f -printf '%P\t%s\n' | sort
}

# usage: find_file PATTERN      prints the first file whose path ends so, in either case, if any
find_file() { find -L "$CORPUS" -type f -ipath "*/$1" | sort | sed -n 1p; }

# Runs layout.awk, from beside the script, over the files.
read_layout() {
  list_files | awk -F '\t' -f "$recipes/listing.awk" -f "$(dirname "$0")/layout.awk"
}
