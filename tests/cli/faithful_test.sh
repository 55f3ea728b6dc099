#!/usr/bin/env bash
# `best` does not spoil what whisper-tiny heard rightly. The voices are simulated.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"
HF_HUB_OFFLINE=1 meant fetch whisper-tiny &>/dev/null || skip "whisper-tiny is absent"
export MEANT_PRETRAINED=whisper-tiny

sox() { command sox -R -V1 "$@"; }
# usage: in_room OUT PART...      one after another, over a faint hiss
in_room() {
  sox "${@:2}" -r 16000 dry.wav pad 0.3 0.3
  sox dry.wav hiss.wav synth brownnoise vol 0.003
  sox -m -v 1 dry.wav -v 1 hiss.wav "$1"
}
# usage: say NAME TEXT [VOICE]
say() { flite -voice "${3:-rms}" --setf duration_stretch=1.15 -t "$2" -o bare.wav && in_room "$1.wav" bare.wav; }
# usage: field FILTER FLAG_OR_FILE...
field() { meant transcribe --format json "${@:2}" 2>/dev/null | jq -r "$1"; }
shown() { field .display "$@"; }
words() { field '.text | ascii_downcase' "$@"; }

# A list turns no sentence into its listed opposite, and both are offered.
printf '%s\n' "I can stand up" "I have taken the tablets" "Turn the heater on" "I am not hungry" \
  "Make it sixteen degrees" "I am happy with that" "Phone my mother" >list.txt
others=("i can't stand up" "i haven't taken the tablets" "turn the heater off" "i am hungry"
  "make it sixty degrees" "i am unhappy with that" "phone my brother")
for n in "${!others[@]}"; do say "other$n" "${others[n]}"; done
expect_equal "$(words --phrases list.txt other?.wav)" "$(printf '%s\n' "${others[@]}")"
expect_contains "$(field '[.alternatives[].text] | join("/") | ascii_downcase' --phrases list.txt other0.wav)" "/i can stand up"

# Nothing is charged for digits, repeats or length, and what follows a repeat stays.
say digits "The pin is eight two eight two, eight two eight two, eight two eight two."
expect_equal "$(shown digits.wav)" "$(shown --method pretrained digits.wav)"
expect_contains "$(shown digits.wav | tr -cd 0-9)" 82828282
say again "Slow down, slow down, slow down, and stop at the corner."
echo "Slow down" >slow.txt
expect_equal "$(words again.wav)" "slow down slow down slow down and stop at the corner"
expect_equal "$(words --phrases slow.txt again.wav)" "slow down slow down slow down and stop at the corner"
say once "I need my glasses"
expect_no_match "$(field '.alternatives[].text' --n-best 100 once.wav)" "GLASSES I NEED"

# The display is Whisper's own writing, but for the speaker's names.
say letters "I watch the B B C and take vitamin B twelve"
expect_equal "$(shown letters.wav)" "$(shown --method pretrained letters.wav)"
expect_contains "$(shown letters.wav)" BBC
printf '%s\n' "What time is it" "Stephen" "Aimee" "iPhone is charging" >names.txt
say name1 "What time is it?" && say name2 "Tell Steven to wait" && say name3 "Where is Amy now?" && say name4 "I phone is charging"
expect_equal "$(shown --phrases names.txt name?.wav | paste -s -d/)" \
  "What time is it?/Tell Stephen to wait./Where is Aimee now?/iPhone is charging."

# Neither a pause nor the cut at 30 s is a full stop, though a sentence may end at one.
sox -n -r 16000 -b 16 pause.wav trim 0 3
say start "I would like a cup" && say rest "of tea with milk" && say next "Please close the window"
in_room paused.wav start.wav pause.wav rest.wav pause.wav next.wav
expect_equal "$(shown paused.wav | tr -d ,)" "I would like a cup of tea with milk. Please close the window."
say long "$(for place in station library harbour market garden museum bridge castle hospital theatre; do
  echo "then we walked very slowly to the $place with"
done | xargs) the children"
expect_no_match "$(shown long.wav)" '(to|the|with|very|slowly|we|walked)\. '

# Whispered and very short speech stays.
espeak-ng -v en-us+whisper -s 130 -w breath.wav "Please open the window"
in_room whispered.wav breath.wav
expect_equal "$(words whispered.wav)" "please open the window"
say question "Would you like some more soup?" awb && say yes "Yes" slt
sox yes.wav soft.wav gain -18
in_room answer.wav question.wav soft.wav
expect_contains "$(words answer.wav)" "soup yes"

# A long list is refused at once.
seq -f 'Phrase %g' 50001 >huge.txt
expect_failure 1 "huge.txt: has 50001 lines, and the limit is 50000" meant transcribe --phrases huge.txt once.wav
