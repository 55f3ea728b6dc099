#!/usr/bin/env bash
# A set of pretrained models on the tasks with no grammar, beside faster-whisper. It takes hours.
# usage: [MODELS=LIST] [SPEAKERS=REGEX] [EVERY=N] [PROFILES=DIR] [BEFORE=PROGRAM] bench/pretrained.sh TASKS
#
# SPEAKERS is matched against TASK/SPEAKER, and every Nth of their test recordings is used. PROFILES
# keeps the profiles, as TASK/SPEAKER.profile, and those that it has are not made again. BEFORE is
# another version of meant, which enrols the same speakers with the set's Whisper alone.
source "$(dirname "$0")/common.sh"
source "$root/bench/peers.sh"

for task in "$tasks"/*/; do
  [[ ! -e $task/lm.arpa ]] || continue
  name=$(basename "$task") language=en
  [[ ! -e $task/language ]] || read -r language <"$task/language"
  rm -f ./*.{cpu,wall,megabytes,hyp} reference
  mkdir -p "${PROFILES:=$scratch}/$name"
  for data in "$task"*/enroll; do
    speaker=$(dirname "$data")
    [[ -d $data && $name/${speaker##*/} =~ ${SPEAKERS-} ]] || continue
    profile=$PROFILES/$name/${speaker##*/}.profile
    if [[ ! -e $profile ]]; then
      measure enroll "$MEANT" enroll --jobs 1 --language "$language" --data "$data" --pretrained "$models" --out "$profile"
      [[ -z ${BEFORE-} ]] ||
        measure before "$BEFORE" enroll --jobs 1 --data "$data" --pretrained "$whisper" --out before.profile
      audio_seconds "$data" >>audio.cpu
    fi
    sample_of "$speaker/test" test
    measure best "$MEANT" transcribe --jobs 1 --profile "$profile" --data test >>best.hyp
    measure peer "${faster_whisper[@]}" "$language" <test/wav.scp >>peer.hyp
    cat test/text >>reference
  done
  [[ -e reference ]] || continue
  figure "$name, $models: word errors, %, beside faster-whisper" \
    "$(word_error_rate reference best.hyp "$language")" "$(word_error_rate reference peer.hyp "$language")" ""
  target=$([[ $whisper == *turbo ]] && echo 0.067 || echo 0.143)
  figure "  CPU s for $(wc -l <reference) recordings" "$(total best.cpu)" "$(total peer.cpu)" "at most $target"
  [[ -e enroll.cpu ]] || continue
  figure "  CPU s to enrol, beside the audio's length" "$(total enroll.cpu)" "$(total audio.cpu)" ""
  [[ ! -e before.cpu ]] || figure "  beside the other version" "$(total enroll.cpu)" "$(total before.cpu)" ""
  figure "  memory to enrol, MB, beside the aim" "$(sort -n enroll.megabytes | tail -n 1)" \
    "$([[ $whisper == *turbo ]] && echo 3500 || echo 2500)" "below 1"
done
