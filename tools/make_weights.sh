#!/usr/bin/env bash
# Makes models/weights.json. It enrols the speakers that models/CREDITS.md names under each kind of
# grammar, and fits the weights to their held-out enrolment recordings. It reads no test recording.
# The profiles stay in WORK, and with them a second run takes a minute in place of an hour.
# usage: tools/make_weights.sh TASKS WORK
set -euo pipefail
(($# == 2)) || { echo "usage: tools/make_weights.sh TASKS WORK" >&2 && exit 2; }
root=$(realpath "$(dirname "$0")/..")
tasks=$1 work=$2
meant=${MEANT:-$root/build/bin/meant}
# One run gives the weights of the pair, and of each alone.
models=parakeet,whisper-small
profiles=()

# usage: enroll GROUP SPEAKER FLAG...
enroll() {
  profiles+=("$work/$1/$2.profile")
  mkdir -p "$work/$1"
  [[ -f ${profiles[-1]} ]] || "$meant" enroll "${@:3}" --out "${profiles[-1]}"
}

# With no grammar, and then with the task's. It sets $speaker and $open.
# usage: enroll_twice FOLDER
enroll_twice() {
  local task=${1%/*}
  speaker=${1##*/}
  enroll "${task##*/}-open" "$speaker" --data "$1/enroll" --pretrained "$models"
  open=${profiles[-1]}
  enroll "${task##*/}" "$speaker" --from "$open" --lexicon "$task/lexicon.txt" --lm "$task/lm.arpa"
}

# A grammar of only half of the prompts shows what speech from outside a grammar is like.
phrases=$tasks/dysarthric-open/phrases.txt
mkdir -p "$work"
"$meant" lm --text "$phrases" --out "$work/half.arpa"
for folder in "$tasks"/dysarthric/*[0-9]a; do
  enroll_twice "$folder"
  enroll phrases "$speaker" --from "$open" --phrases "$phrases"
  enroll half "$speaker" --from "$open" --lm "$work/half.arpa"
done

# usage: every STEP TASK      the names of some of its speakers
every() { find "$tasks/$2" -mindepth 1 -maxdepth 1 -type d -printf '%f\n' | sort | awk -v step="$1" 'NR % step == 0'; }
for name in $(every 2 learners); do enroll_twice "$tasks/learners/$name"; done
# These say so few words that with no grammar they would teach the wrong lesson.
for name in $(every 4 simulated); do
  enroll simulated "$name" --data "$tasks/simulated/$name/enroll" --pretrained "$models" \
    --lexicon "$tasks/simulated/lexicon.txt" --lm "$tasks/simulated/lm.arpa"
done

"$root/tools/build.sh" -DMEANT_TESTS=ON make-weights
"$root/build/bin/make-weights" "$root/models/weights.json" "${profiles[@]}"
