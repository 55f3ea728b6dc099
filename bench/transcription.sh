#!/usr/bin/env bash
# Enrols and transcribes each speaker of each task, with meant and with PocketSphinx adapted by MAP.
# A task is a folder of TASKS that holds lexicon.txt, lm.arpa and SPEAKER/{enroll,test}.
# usage: bench/transcription.sh TASKS
source "$(dirname "$0")/common.sh"
source "$root/bench/pocketsphinx.sh"

unpack_sphinx_model
for task in "$tasks"/*; do
  enrolments=("$task"/*/enroll)
  [[ -d ${enrolments[0]} && -f $task/lm.arpa ]] || continue
  name=${task##*/}
  sphinx_dictionary "$task/lexicon.txt" >dictionary
  for enroll in "${enrolments[@]}"; do
    speaker=${enroll%/*}
    say "$name, ${speaker##*/}"
    cat "$speaker/test/text" >>"$name.reference"
    measure "$name.enroll" "$MEANT" enroll --jobs 1 --data "$enroll" \
      --lexicon "$task/lexicon.txt" --lm "$task/lm.arpa" --out profile
    measure "$name.ours" "$MEANT" transcribe --jobs 1 --profile profile --data "$speaker/test" \
      >>"$name.ours.text"
    adapt_sphinx_model "$enroll" dictionary adapted
    sphinx_transcribe "$name.peer" adapted dictionary "$task/lm.arpa" "$speaker/test" \
      >>"$name.peer.text"
  done
  figure "Transcribing $name, CPU s, beside PocketSphinx with MAP" \
    "$(total "$name.ours.cpu")" "$(total "$name.peer.cpu")" "at most 0.1"
  figure "  word errors, %" "$(word_error_rate "$name".{reference,ours.text})" \
    "$(word_error_rate "$name".{reference,peer.text})" "below 1"
  figure "Enrolling $name, CPU s, beside the length of the audio" \
    "$(total "$name.enroll.cpu")" "$(audio_seconds "${enrolments[@]}")" "at most 0.5"
done
