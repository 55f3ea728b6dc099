#!/usr/bin/env bash
# A stored file of every released format gives the answers that its release gave. The inputs are
# tones, and released_files.answers is what that release printed for them.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

# usage: tones FILE PAUSE HZ:SECONDS...
tones() {
  local tone parts=()
  for tone in "${@:3}"; do
    parts+=("|sox -R -n -r 16000 -p synth ${tone#*:} sine ${tone%:*} vol 0.15 pad 0 $2")
  done
  sox -R "${parts[@]}" -b 16 clean.wav pad 0.2 0.2
  sox -R -m -v 1 clean.wav -v 1 "|sox -R -n -r 16000 -p synth $(soxi -D clean.wav) whitenoise vol 0.005" -b 16 "$1"
}
tones words.wav 0 400:0.1 1300:0.3 3000:0.18 400:0.1 3000:0.18
tones sounds.wav 0.4 300:0.3 800:0.3 2300:0.3 800:0.3
tones command.wav 0 400:0.2 1300:0.2
echo "heard ˈtæp tiː" >heard.txt

answers() {
  local method stored=$root/tests
  for method in base mllr metamodel wfst best; do
    meant transcribe --profile "$stored/profile/stored/version-1.profile" --method $method \
      --format ctm words.wav | cut -d' ' -f1-5
  done
  meant transcribe --model "$stored/profile/stored/version-1.model" words.wav
  meant transcribe --model "$stored/profile/stored/version-2.model" words.wav
  for method in identity generic speaker best; do
    meant correct --profile "$stored/import/stored/version-1.profile" --method $method heard.txt
  done
  meant commands recognize --templates "$stored/companions/commands/stored/version-1.templates" --tolerance 2 command.wav
  meant keypad spell --keypad "$stored/companions/keypad/stored/version-1.keypad" "thank you"
  meant keypad type --keypad "$stored/companions/keypad/stored/version-1.keypad" --method plain --format sounds sounds.wav
  mkdir -p takes && cp sounds.wav takes && echo OO AH EE AH >takes/sounds.txt
  meant keypad test --typical "$stored/companions/keypad/stored/version-1.sounds" --data takes
  meant vowels classify --network "$stored/companions/vowels/stored/version-1.vowels" sounds.wav
  meant caption --model "$stored/companions/captions/stored/version-1.captions" --format phones words.wav
}
answers >printed
diff "$root/tests/cli/released_files.answers" printed
