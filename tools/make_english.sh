#!/usr/bin/env bash
# Makes models/english.arpa.gz, the n-gram of general English. models/CREDITS.md names its texts.
# usage: tools/make_english.sh TEXT...      (one sentence a line)
set -euo pipefail
(($# > 0)) || { echo "usage: tools/make_english.sh TEXT..." >&2 && exit 2; }
root=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cat "$@" >"$scratch/text"
"${MEANT:-$root/build/bin/meant}" lm --text "$scratch/text" --order 3 --least-count 2 --out "$scratch/arpa"
# Three decimals lose nothing that matters, and halve the file.
awk -F '\t' -v OFS='\t' 'NF > 1 { $1 = sprintf("%.3f", $1); if (NF > 2) $3 = sprintf("%.3f", $3) } 1' \
  "$scratch/arpa" | gzip -9 --no-name >"$root/models/english.arpa.gz"
