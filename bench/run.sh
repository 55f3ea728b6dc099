#!/usr/bin/env bash
# Measures meant beside its peers, which it installs, and prints a table. Run it on a quiet machine.
# usage: bench/run.sh TASKS [BENCHMARK...]
#
# TASKS is a folder of tasks, as docs/speed.md describes. The benchmarks are the scripts named below.
set -euo pipefail
here=$(dirname "$0")
benchmarks=(transcription one_speaker parts vocabulary training training_growth pretrained_one_speaker pretrained learning parakeet serving dictation listening languages)

usage() {
  echo "usage: bench/run.sh TASKS [${benchmarks[*]}]" >&2
  exit 2
}

[[ -d ${1-} ]] || usage
for name in "${@:2}"; do [[ " ${benchmarks[*]} " == *" $name "* ]] || usage; done
(($# == 1)) || benchmarks=("${@:2}")

sed -n '/^model name/ { s/.*: //p; q }' /proc/cpuinfo
echo
echo '| Work | meant | Beside | Ratio | Target |'
echo '| --- | --- | --- | --- | --- |'
for name in "${benchmarks[@]}"; do
  "$here/$name.sh" "$1" | sed -u 's/\t/ | /g; s/.*/| & |/'
done
