#!/usr/bin/env bash
# UASpeech: blocks, ids that change their word, microphones, empty files and processed copies.
source "$(dirname "$0")/support.sh"

# usage: word FOLDER SPEAKER BLOCK_ID WORD MICROPHONE...
word() {
  local microphone mlf=corpus/mlf/$2/$2_word.mlf
  [[ -f $mlf ]] || put "$mlf" '#!MLF!#'
  for microphone in "${@:5}"; do
    speak "corpus/audio/$1/$2/$2_$3_M$microphone.wav" "$4"
    printf '"*/%s.lab"\n%s\n.\n' "$2_$3_M$microphone" "${4^^}" >>"$mlf"
  done
}
for speaker in control:CF02 original:F02 .:M05; do
  word "${speaker%:*}" "${speaker#*:}" B1_UW1 naturalization 2 5
  word "${speaker%:*}" "${speaker#*:}" B2_UW1 mouth 2 5
  word "${speaker%:*}" "${speaker#*:}" B3_UW1 enthusiastic 5
done
word original F02 B2_D1 one 3 5
: >corpus/audio/original/F02/F02_B2_D1_M5.wav
speak corpus/audio/noisereduce/F02/F02_B2_UW1_M5.wav mouth

recipe uaspeech corpus work
expect_listing work train "CF02 CF02_B1_UW1_M"{2,5}".WAV NATURALIZATION" "CF02 CF02_B3_UW1_M5.WAV ENTHUSIASTIC"
expect_listing work enroll {"M05 M05","F02 F02"}{"_B1_UW1_M5.WAV NATURALIZATION","_B3_UW1_M5.WAV ENTHUSIASTIC"}
expect_equal "$(listing work test | sort)" "F02 F02_B2_D1_M3.WAV ONE
F02 F02_B2_UW1_M5.WAV MOUTH
M05 M05_B2_UW1_M5.WAV MOUTH"
expect_contains "$(<work/data/by-speaker/F02/test/wav.scp)" original/F02/F02_B2_UW1_M5.wav
expect_contains "$(<work/log/0-prepare-data.log)" "F02_B2_D1_M5.wav is empty; skipped"
expect_contains "$(<work/results/about)" "any one of 4 prompts"
expect_results work F02:2 M05:2
expect_same_in_other_case uaspeech corpus work lower
expect_same_in_other_case uaspeech corpus work upper

# A word that both blocks have is enrolled again only after all the others.
word original F02 B1_D1 one 5
word original F02 B3_D1 one 5
expect_equal "$("$root/egs/uaspeech/local/prepare.sh" "$PWD/corpus" "$PWD/out" 5 2>/dev/null |
  awk -F '\t' '$1 == "enroll" && $2 == "F02" { print $5 }' | xargs)" "ONE NATURALIZATION ENTHUSIASTIC ONE"
