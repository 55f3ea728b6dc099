# shellcheck shell=bash disable=SC2034
# Sourced by the benchmarks of training, which then run in a temporary folder.
#   $MEANT   the program, which is built unless the environment names it
#   $task    the AN4 task, in the folder of tasks that is the script's argument
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C

say() { echo "${0##*/}: $*" >&2; }

if (($# != 1)) || [[ ! -d $1/an4/train ]]; then
  say "give the folder of tasks, which holds an4/train"
  exit 2
fi
task=$(realpath "$1/an4")
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
"$root/tools/install.sh" build bench
[[ -n ${MEANT-} ]] || "$root/tools/build.sh" meant-program >&2
MEANT=$(realpath "${MEANT:-$root/build/bin/meant}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit

# usage: recordings_of DATA      prints its wav.scp with absolute paths
recordings_of() { DATA=$1 awk '{ print $1, ($2 ~ /^\// ? "" : ENVIRON["DATA"] "/") $2 }' "$1/wav.scp"; }

# usage: quietly COMMAND...      shows its messages only if it fails
quietly() {
  "$@" 2>messages && return
  tail messages >&2
  say "failed: $*"
  return 1
}

# usage: cpu_seconds COMMAND...      user and system time, its children's included
cpu_seconds() {
  local TIMEFORMAT='%U %S'
  { time quietly "$@" >/dev/null 2>&3; } 3>&2 2>seconds
  awk '{ printf "%.1f\n", $1 + $2 }' seconds
}

# usage: figure WORK OURS PEER TARGET
figure() { awk -v OFS='\t' 'BEGIN { print ARGV[1], ARGV[2], ARGV[3], sprintf("%.2f", ARGV[2] / ARGV[3]), ARGV[4] }' "$@"; }
