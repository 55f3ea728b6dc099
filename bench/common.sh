# shellcheck shell=bash disable=SC2034
# Sourced by each benchmark, which then runs in a temporary folder and prints its figures as
# `work<tab>ours<tab>peer<tab>ratio<tab>target` lines.
#   $tasks      the folder of tasks that is the script's argument
#   $programs   the folder of meant and the benchmarks' own programs; built unless given
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C

say() { echo "${0##*/}: $*" >&2; }

if (($# != 1)) || [[ ! -d $1 ]]; then
  say "give the folder of tasks"
  exit 2
fi
tasks=$(realpath "$1")
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
"$root/tools/install.sh" build bench
[[ -n ${MEANT-} ]] || "$root/tools/build.sh" -DMEANT_BENCH=ON bench
MEANT=$(realpath "${MEANT:-$root/build/bin/meant}")
programs=${MEANT%/*}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit

# usage: recordings_of DATA      prints its wav.scp with absolute paths
recordings_of() { DATA=$1 awk '{ print $1, ($2 ~ /^\// ? "" : ENVIRON["DATA"] "/") $2 }' "$1/wav.scp"; }

# usage: as_wav DATA FOLDER      16 kHz copies named by their ids, which FOLDER/ids lists
as_wav() {
  local id path
  mkdir -p "$2"
  while read -r id path; do
    sox -V1 -R "$path" -b 16 -r 16000 "$2/$id.wav"
    echo "$id"
  done < <(recordings_of "$1") >>"$2/ids"
}

# usage: audio_seconds DATA...
audio_seconds() {
  local data
  for data; do recordings_of "$data"; done | cut -d ' ' -f 2- | xargs -d '\n' soxi -D | total -
}

total() { awk '{ sum += $1 } END { printf "%.2f\n", sum }' "$@"; }
median() { sort -n "$@" | awk '{ values[NR] = $1 } END { print values[int((NR + 1) / 2)] }'; }

# usage: quietly COMMAND...      shows its messages only if it fails
quietly() {
  "$@" 2>messages && return
  tail messages >&2
  say "failed: $*"
  return 1
}

# usage: measure NAME PROGRAM ARGUMENT...      adds a line to each of NAME.{cpu,wall,megabytes}
measure() {
  local name=$1 TIMEFORMAT='%3U %3S %3R'
  { time quietly /usr/bin/time -f %M -o kilobytes "${@:2}" 2>&3; } 3>&2 2>seconds
  awk '{ print $1 + $2 }' seconds >>"$name.cpu"
  awk '{ print $3 }' seconds >>"$name.wall"
  awk '{ printf "%.0f\n", $1 / 1024 }' kilobytes >>"$name.megabytes"
}

# Measures, as minutesN, the command on one thread with FOLDER's recordings repeated for N minutes.
# usage: measure_minutes N FOLDER COMMAND...
measure_minutes() {
  sox "$2"/*.wav long.wav repeat 1000 trim 0 $((60 * $1))
  measure "minutes$1" "${@:3}" --jobs 1 long.wav >/dev/null
}

# usage: word_error_rate REFERENCE HYPOTHESIS [LANGUAGE]
word_error_rate() { quietly "$MEANT" score --language "${3:-en}" "$1" "$2" | awk '$1 == "%WER" { print $2 }'; }

# usage: figure WORK OURS PEER TARGET
figure() {
  awk -v OFS='\t' 'BEGIN {
    print ARGV[1], ARGV[2], ARGV[3], ARGV[3] + 0 ? sprintf("%.3g", ARGV[2] / ARGV[3]) : "-", ARGV[4] }' "$@"
}

# Makes FOLDER a data directory of every $EVERY-th recording of DATA, or of all.
# usage: sample_of DATA FOLDER
sample_of() {
  mkdir -p "$2"
  recordings_of "$1" | awk -v every="${EVERY:-1}" '(NR - 1) % every == 0' >"$2/wav.scp"
  awk 'NR == FNR { ids[$1]; next } $1 in ids' "$2/wav.scp" "$1/text" >"$2/text"
}
