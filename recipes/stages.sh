# shellcheck shell=bash
# Sourced by each egs/*/run.sh: the options, the running of stages, and the stages themselves.
set -euo pipefail
shopt -s inherit_errexit nullglob
export LC_ALL=C
unset CDPATH

recipes=$(cd -P "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(dirname "$recipes")
egs=$(cd -P "$(dirname "$0")" && pwd)

source "$root/recipes/common.sh"
source "$root/recipes/program.sh"
source "$root/recipes/options.sh"
source "$root/recipes/jobs.sh"
source "$root/recipes/cluster.sh"
source "$root/recipes/data.sh"
source "$root/recipes/language.sh"
source "$root/recipes/training.sh"
source "$root/recipes/standard_test.sh"
source "$root/recipes/speakers.sh"
source "$root/recipes/results.sh"

# Finds the program, and takes the work folder for this run alone.
begin_run() {
  find_program "${package_sets[@]}"
  program=$(type -P "$MEANT") || die "MEANT is $MEANT, which is not a program"
  program=$(realpath -s -- "$program")
  program_digest=$(digest <"$program")

  mkdir -p "$work/log"
  # Stages write to their logs, so 3 and 4 keep the user's standard output and error.
  exec 3>&1 4>&2 5>"$work/.lock"
  flock -w 2 5 || die "another run is using $work"
  [[ $cmd == local ]] || join_cluster
  trap 'interrupt 129' HUP
  trap 'interrupt 130' INT
  trap 'interrupt 143' TERM
}

interrupt() {
  end_descendants $$
  echo "${0##*/}: interrupted; the same command goes on from here" >&4
  exit "$1"
}

# usage: stage NUMBER TITLE COMMAND...
# Runs the command in a subshell, so stages share nothing but files and any can come first.
stage() {
  ((first_stage <= $1 && $1 <= stop_stage)) || return 0
  [[ -v program ]] || begin_run
  local stage_log=$work/log/$1-${2// /-}.log
  echo "== Stage $1: $2" >&2
  rm -f "$work/log/cause"
  "${@:3}" >"$stage_log" 2>&1 </dev/null &
  wait $! && return
  [[ -s $work/log/cause ]] || tail -n 8 "$stage_log" >"$work/log/cause"
  echo "${0##*/}: stage $1 ($2) failed; its log is $stage_log" >&2
  sed 's/^/  /' "$work/log/cause" >&2
  exit 1
}

# Tells the user, and the stage's log.
progress() {
  echo "$*"
  echo "   $*" >&4
}

# usage: need FILE      which an earlier stage makes
need() { [[ -e $1 ]] || die "$1 is missing: run the earlier stages first"; }
