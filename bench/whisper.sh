#!/usr/bin/env bash
# whisper-small on the tasks with no grammar, beside faster-whisper. It takes over an hour.
# usage: [SPEAKERS=REGEX] [PROFILES=DIR] bench/whisper.sh TASKS
#
# SPEAKERS is matched against TASK/SPEAKER. PROFILES keeps the profiles, as TASK/SPEAKER.profile.
source "$(dirname "$0")/common.sh"
source "$root/bench/faster_whisper.sh"

for task in "$tasks"/*/; do
  [[ ! -e $task/lm.arpa ]] || continue
  name=$(basename "$task")
  rm -f ./*.{cpu,wall,megabytes,hyp} reference
  mkdir -p "${PROFILES:=$scratch}/$name"
  for data in "$task"*/enroll; do
    speaker=$(dirname "$data")
    [[ -d $data && $name/${speaker##*/} =~ ${SPEAKERS-} ]] || continue
    profile=$PROFILES/$name/${speaker##*/}.profile
    measure enroll "$MEANT" enroll --jobs 1 --data "$data" --pretrained "$whisper" --out "$profile"
    audio_seconds "$data" >>audio.cpu
    for method in pretrained tuned best; do
      measure $method "$MEANT" transcribe --jobs 1 --profile "$profile" --method $method \
        --data "$speaker/test" >>$method.hyp
    done
    recordings_of "$speaker/test" | measure peer "${faster_whisper[@]}" >>peer.hyp
    cat "$speaker/test/text" >>reference
  done
  [[ -e reference ]] || continue
  for method in pretrained tuned best; do
    figure "$name, $method: word errors, %, beside faster-whisper" \
      "$(word_error_rate reference $method.hyp)" "$(word_error_rate reference peer.hyp)" ""
  done
  figure "  CPU s of tuned" "$(total tuned.cpu)" "$(total peer.cpu)" "at most 0.125"
  figure "  CPU s of best" "$(total best.cpu)" "$(total peer.cpu)" "at most 0.25"
  figure "  CPU s to enrol, beside the audio's length" "$(total enroll.cpu)" "$(total audio.cpu)" ""
  figure "  memory to enrol, MB, beside the limit" "$(sort -n enroll.megabytes | tail -n 1)" 2500 "below 1"
done
