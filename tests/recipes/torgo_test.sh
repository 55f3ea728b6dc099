#!/usr/bin/env bash
# TORGO: missing microphones and prompts, prompts that are not words, and files that are too short.
source "$(dirname "$0")/support.sh"

# usage: take SESSION NUMBER PROMPT SPOKEN MICROPHONE...
take() {
  local microphone
  [[ -z $3 ]] || put "corpus/$1/prompts/$2.txt" "$3"
  for microphone in "${@:5}"; do speak "corpus/$1/wav_${microphone}Mic/$2.wav" "$4"; done
}
take FC/FC01/Session1 0001 "The cat is chasing the dog." "the cat is chasing the dog" head array
take MC01/Session1 0001 "Yes, no; tear it!" "yes no tear it" array
take F/F01/Session1 0001 "[say Ah-P-Eee repeatedly]" "ah" head array
take F/F01/Session1 0002 "xxx" "ah" head
take F/F01/Session1 0003 "input/images/kitchen.jpg" "ah" head
take F/F01/Session1 0004 "" "ah" head
take F/F01/Session1 0005 "tear [as in tear up that paper]" "tear" head array
take F/F01/Session1 0006 "The cat is chasing the dog." "the cat is chasing the dog" array
take F/F01/Session1 0007 "never recorded" ""
take F/F01/Session2_3 0005 "yes" "yes" head array
take F/F01/Session2_3 0006 "no" "no" head array
sox -n -r 16000 -b 16 corpus/F/F01/Session2_3/wav_headMic/0006.wav trim 0 0.02
take M03/Session2 0001 $'y\e[D\e[Ces' "yes" head
take M03/Session2 0002 "no" "no" head
take M03/Session2 0003 "No." "no" head

recipe torgo corpus work
expect_listing work train "FC01 0001.WAV THE CAT IS CHASING THE DOG"{,} "MC01 0001.WAV YES NO TEAR IT"
expect_listing work enroll "F01 0005.WAV TEAR" "F01 0005.WAV YES" "M03 0001.WAV YES"
expect_listing work test "F01 0006.WAV THE CAT IS CHASING THE DOG" "F01 0006.WAV NO" "M03 000"{2,3}".WAV NO"
expect_contains "$(<work/data/by-speaker/F01/test/wav.scp)" Session2_3/wav_arrayMic/0006.wav
expect_contains "$(<work/log/0-prepare-data.log)" "wav_headMic/0006.wav is too short"
expect_contains "$(<said)" "named in the log: 5"
expect_equal "$(<work/results/groups)" $'F01 low\nM03 high'
expect_contains "$(<work/report.html)" "has seen the test text: 1 of the 4"
expect_results work F01:2 M03:1
expect_same_in_other_case torgo corpus work lower
expect_same_in_other_case torgo corpus work upper
