#!/usr/bin/env bash
# `best` puts no words in a simulated speaker's mouth, waits for them, and says how sure it is.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"

sox() { command sox -R -V1 "$@"; }
# usage: in_room OUT PART...      one after another, over a faint hiss
in_room() {
  sox "${@:2}" dry.wav pad 0.3 0.3
  sox dry.wav hiss.wav synth brownnoise vol 0.003
  sox -m -v 1 dry.wav -v 1 hiss.wav "$1"
}
# usage: say NAME TEXT [STRETCH]
say() { flite -voice slt --setf duration_stretch="${3:-1.3}" -t "$2" -o "$1.wav"; }
# usage: sound NAME EFFECT...
sound() { sox -n -r 16000 -b 16 "$1.wav" "${@:2}"; }

phrases=("Lift my head" "Shut the curtains" "I need the toilet" "Ring my brother" "Switch on the fan"
  "Switch off the fan" "Thank you" "Fetch the doctor" "My leg is sore" "It is too loud")
mkdir takes
for n in "${!phrases[@]}"; do
  say one "${phrases[n]}" "1.$((1 + n % 4))"
  in_room "takes/$n.wav" one.wav
  echo "${phrases[n]}" | tee "takes/$n.txt" >>phrases.txt
done
meant lm --text phrases.txt --out lm.arpa 2>/dev/null
meant enroll --data takes --lm lm.arpa --summary summary.json --out p 2>said
expect_contains "$(<said)" "words in 100 to be wrong"
jq -e '.expected_wer_low <= .expected_wer and .expected_wer < .expected_wer_high and
  .words_tried == 34 and (.record_next | length) > 5' summary.json >/dev/null

heard() { meant transcribe --profile p "$@" 2>warnings | cut -s -d' ' -f2- | tr '[:upper:]' '[:lower:]' | paste -s -d/; }
field() { meant transcribe --profile p --format json "${@:2}" 2>/dev/null | jq -r "$1"; }

say fan "Switch off the fan"
sound alarm synth 0.15 square 1400 gain -12 pad 0 0.1 repeat 4
sound bang synth 0.25 brownnoise fade l 0 0.25 0.24 gain -n -3 pad 0 0.3
sound tune synth 0.4 pluck C3 pluck E3 pluck G3 remix - gain -n -9 repeat 9
for noise in alarm bang tune; do
  in_room alone.wav $noise.wav
  expect_equal "$(field '.text + .reason' alone.wav)" "no speech"
  in_room beside.wav $noise.wav fan.wav $noise.wav
  expect_equal "$(heard beside.wav)" "switch off the fan"
done

# A block, from a file and live; --pause overrides the patience.
say first "Switch off the"
say rest "fan"
sound block trim 0 4
in_room blocked.wav first.wav block.wav rest.wav
expect_equal "$(heard blocked.wav)" "switch off the fan"
expect_equal "$(heard - <blocked.wav)" "switch off the fan"
expect_contains "$(heard --pause 1 - <blocked.wav)" /
say doctor "Fetch the doctor"
in_room two.wav fan.wav block.wav doctor.wav
expect_equal "$(heard - <two.wav)" "switch off the fan/fetch the doctor"
expect_equal "$(field .display two.wav)" "Switch off the fan. Fetch the doctor."

say leg "My leg is sore"
sox leg.wav try.wav silence 1 0.01 2% trim 0 0.2 fade 0 -0 0.02 pad 0 0.2 repeat 1
in_room stammer.wav try.wav leg.wav
expect_equal "$(heard stammer.wav)" "my leg is sore"
say slow "Ring my brother" 3.5
in_room drawl.wav slow.wav
expect_equal "$(heard drawl.wav)" "ring my brother"

in_room clean.wav fan.wav
sox clean.wav loud.wav gain -n 18
expect_equal "$(heard loud.wav)" "switch off the fan"
expect_contains "$(<warnings)" "loud: the sound is clipped"
sox clean.wav phone.wav sinc 350-3200 rate 8000
expect_equal "$(field '.text + ": " + .warnings[0] | ascii_downcase' phone.wav)" "switch off the fan: another channel"

say other "Where is my purse"
in_room unlisted.wav other.wav
expect_equal "$(field '.text + .reason' --min-confidence 0.5 unlisted.wav)" "low confidence"
expect_equal "$(field '[.confidence > 0.5, .reason, .warnings] | join(",")' --min-confidence 0.5 clean.wav)" "true,,"
expect_failure 2 "from 0 to 1" meant transcribe --profile p --min-confidence 2 clean.wav

# With a grammar of one word, each of several takes is a sentence.
printf '%s\n' "\\data\\" 'ngram 1=5' 'ngram 2=6' '' '\1-grams:' '-1 </s>' '-99 <s> -99' '-1 '{fan,doctor,curtains}' -99' '' \
  '\2-grams:' '-0.5 <s> '{fan,doctor,curtains} '0 '{fan,doctor,curtains}' </s>' '' "\\end\\" >one.arpa
sound gap trim 0 0.8
for word in doctor curtains; do say $word $word; done
in_room list.wav doctor.wav gap.wav curtains.wav gap.wav curtains.wav
expect_equal "$(heard --lm one.arpa list.wav)" "doctor curtains curtains"
