#!/usr/bin/env bash
# Pretrained models with one speaker of TASKS/learners-open: a cold start, two threads, the wait
# after a pause, and growth.
# usage: [MODELS=LIST] bench/pretrained_one_speaker.sh TASKS
source "$(dirname "$0")/common.sh"
source "$root/bench/peers.sh"

OMP_NUM_THREADS=1 "$programs/bench-products"

speakers=("$tasks"/learners-open/*/)
enroll=("$MEANT" enroll --pretrained "$models")
as_wav "${speakers[0]}/test" own
recordings=(own/*.wav)
# The first run of all rounds the weights, as the peer's converter did.
quietly "$MEANT" transcribe --pretrained "$models" "${recordings[0]}" >/dev/null

for jobs in 1 2; do
  measure "enroll$jobs" "${enroll[@]}" --jobs "$jobs" --data "${speakers[0]}/enroll" --out "$jobs.profile"
done
cmp 1.profile 2.profile
figure "Enrolling on one thread, s, beside two; the same bytes" "$(<enroll1.wall)" "$(<enroll2.wall)" \
  "at least 1.7"

transcribe=("$MEANT" transcribe --profile 1.profile)
for _ in {1..5}; do
  for jobs in 1 2; do
    measure "jobs$jobs" "${transcribe[@]}" --format json --jobs "$jobs" "${recordings[0]}" >"$jobs.json"
  done
  measure cold "${transcribe[@]}" --jobs 1 "${recordings[0]}" >/dev/null
  echo "one ${recordings[0]}" | measure peer "${faster_whisper[@]}" >/dev/null
done
cmp 1.json 2.json
figure "One recording from a cold start, s, beside faster-whisper" \
  "$(median cold.wall)" "$(median peer.wall)" "at most 0.25"
figure "  memory, MB" "$(median cold.megabytes)" "$(median peer.megabytes)" "at most 1"
figure "  with word times, on one thread, s, beside two; the same bytes" \
  "$(median jobs1.wall)" "$(median jobs2.wall)" "at least 1.7"
sox "${recordings[@]}" half.wav repeat 10 trim 0 30
for _ in 1 2 3; do
  for jobs in 1 2; do measure "half$jobs" "${transcribe[@]}" --jobs "$jobs" half.wav >/dev/null; done
done
figure "A recording of 30 s on one thread, s, beside two" "$(median half1.wall)" \
  "$(median half2.wall)" "at least 1.7"

"$python" "$root/bench/live_wait.py" "${recordings[@]}" -- "${transcribe[@]}" --jobs 2 >waits
figure "Live, the wait once a pause of 1 s has run out, s, beside recognising the sentence" \
  "$(cut -d ' ' -f 1 waits | total -)" "$(cut -d ' ' -f 2 waits | total -)" "at most 0.25"

for minutes in 2 20; do measure_minutes "$minutes" own "${transcribe[@]}"; done
figure "A recording of 20 minutes, CPU s, beside one of 2" \
  "$(<minutes20.cpu)" "$(<minutes2.cpu)" "about 10"
figure "  memory, MB" "$(<minutes20.megabytes)" "$(<minutes2.megabytes)" "about 1"

mkdir ten
for speaker in "${speakers[@]:0:10}"; do
  recordings_of "$speaker/enroll" >>ten/wav.scp
  cat "$speaker/enroll/text" >>ten/text
done
measure ten "${enroll[@]}" --jobs 1 --data ten --out ten.profile
growth=$(awk 'BEGIN { printf "%.1f", ARGV[1] / ARGV[2] }' "$(audio_seconds "$PWD/ten")" \
  "$(audio_seconds "${speakers[0]}/enroll")")
figure "Enrolling $growth times the audio, CPU s, beside once" "$(<ten.cpu)" "$(<enroll1.cpu)" \
  "at most $growth"
figure "  memory, MB" "$(<ten.megabytes)" "$(<enroll1.megabytes)" "about 1"
