#!/usr/bin/env bash
# With one profile of TASKS/learners: a cold start, two threads, and a recording of an hour.
# usage: bench/one_speaker.sh TASKS
source "$(dirname "$0")/common.sh"
source "$root/bench/pocketsphinx.sh"

task=$tasks/learners
speakers=("$task"/*/)
quietly "$MEANT" enroll --data "${speakers[0]}/enroll" --lexicon "$task/lexicon.txt" \
  --lm "$task/lm.arpa" --out profile
transcribe=("$MEANT" transcribe --profile profile)
as_wav "${speakers[0]}/test" own
recordings=(own/*.wav)

sphinx_dictionary "$task/lexicon.txt" >dictionary
for _ in {1..9}; do
  measure cold "${transcribe[@]}" "${recordings[0]}" >/dev/null
  measure peer pocketsphinx_continuous -dict dictionary -lm "$task/lm.arpa" \
    -infile "${recordings[0]}" >/dev/null
done
figure "One recording from a cold start, s, beside pocketsphinx_continuous" \
  "$(median cold.wall)" "$(median peer.wall)" "below 1"
figure "  memory, MB" "$(median cold.megabytes)" "$(median peer.megabytes)" "under 200 MB"

for speaker in "${speakers[@]}"; do as_wav "$speaker/test" all; done
for _ in 1 2 3; do
  for jobs in 1 2; do measure "jobs$jobs" "${transcribe[@]}" --jobs "$jobs" all/*.wav >/dev/null; done
done
figure "Transcribing on one thread, s, beside two" "$(median jobs1.wall)" "$(median jobs2.wall)" \
  "at least 1.8"

for minutes in 1 6 60; do measure_minutes "$minutes" own "${transcribe[@]}"; done
figure "A recording of an hour, CPU s, beside one of 6 minutes" \
  "$(<minutes60.cpu)" "$(<minutes6.cpu)" "about 10"
figure "  memory, MB, beside a minute's" "$(<minutes60.megabytes)" "$(<minutes1.megabytes)" "about 1"
