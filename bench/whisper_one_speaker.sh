#!/usr/bin/env bash
# whisper-small with one speaker of TASKS/learners-open: a cold start, two threads, and growth.
# usage: [TRIAL=SCRIPT] bench/whisper_one_speaker.sh TASKS
#
# TRIAL is a PyTorch script to time the enrolment beside. It is run as `SCRIPT small SPEAKER OUT enroll
# pretrained tuned`, and must leave the CPU seconds of its training under "adapt" in OUT/cpu.json.
source "$(dirname "$0")/common.sh"
source "$root/bench/faster_whisper.sh"

OMP_NUM_THREADS=1 "$programs/bench-products"

speakers=("$tasks"/learners-open/*/)
enroll=("$MEANT" enroll --pretrained "$whisper")
as_wav "${speakers[0]}/test" own
recordings=(own/*.wav)
# The first run of all rounds the weights, as the peer's converter did.
quietly "$MEANT" transcribe --pretrained "$whisper" "${recordings[0]}" >/dev/null

for jobs in 1 2; do
  measure "enroll$jobs" "${enroll[@]}" --jobs "$jobs" --data "${speakers[0]}/enroll" --out "$jobs.profile"
done
cmp 1.profile 2.profile
figure "Enrolling on one thread, s, beside two; the same bytes" "$(<enroll1.wall)" "$(<enroll2.wall)" \
  "at least 1.7"
if [[ -n ${TRIAL-} ]]; then
  quietly "$python" "$TRIAL" small "${speakers[0]}" trial enroll pretrained tuned
  figure "  CPU s, beside PyTorch's training alone" "$(<enroll1.cpu)" \
    "$(jq '.adapt | round' trial/cpu.json)" "at most 1"
fi

transcribe=("$MEANT" transcribe --profile 1.profile --method tuned)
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

for minutes in 6 60; do
  sox "${recordings[@]}" long.wav repeat 1000 trim 0 $((60 * minutes))
  measure "minutes$minutes" "${transcribe[@]}" --jobs 1 long.wav >/dev/null
done
figure "A recording of an hour, CPU s, beside one of 6 minutes" \
  "$(<minutes60.cpu)" "$(<minutes6.cpu)" "about 10"
figure "  memory, MB" "$(<minutes60.megabytes)" "$(<minutes6.megabytes)" "about 1"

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
