#!/usr/bin/env bash
# meant commands, and the noise reference, on words that Flite says at several speeds.
source "$(dirname "$0")/../support/cli.sh"

# usage: say FILE TEXT STRETCH
say() { flite -voice kal16 --setf "duration_stretch=$3" -t "$2" -o "$1"; }

mkdir takes
for words in Water 'lights on' television; do
  for stretch in 0.9 1.3; do
    say "takes/$words $stretch.wav" "$words" $stretch
    echo "$words." >"takes/$words $stretch.txt"
  done
done
expect_contains "$(meant commands enroll --data takes --out my.templates 2>&1)" "3 commands from 6 of 6"
expect_equal "$(stat -c %a my.templates)" 600
meant commands enroll --data takes --out again --jobs 1
cmp my.templates again

recognize() { meant commands recognize --templates my.templates "$@"; }
say a.wav water 1.6
say b.wav 'lights on' 1.1
say other.wav 'she speaks' 1
sox -n -r 16000 quiet.wav synth 1 pinknoise gain -40
expect_equal "$(recognize a.wav other.wav b.wav quiet.wav)" $'a Water\nother\nb lights on\nquiet'

# Live, each sound between pauses gets a line. An action that asks runs when it is said again.
sox -R -n -r 16000 -b 16 pause.wav synth 1.2 pinknoise gain -60
sox -V1 {pause,a,pause,b,pause,other,pause,a,pause,b,pause,b,pause}.wav live.wav
printf '%s\n' '# mine' 'water = echo water >>done' 'Lights on? = echo lights | tee -a done' >actions
expect_equal "$(recognize --actions actions - <live.wav 2>asked | cut -d ' ' -f 2- | xargs)" \
  "Water lights on stdin-0003 Water lights on lights on"
expect_equal "$(sort 'done' | xargs)" "lights water water"
expect_equal "$(grep -c 'lights on? Say it again' asked)" 2
echo 'water = echo dry >&2; false' >actions
expect_failure 1 'actions:1: the action for "water" failed: dry' recognize --actions actions a.wav
echo 'wine = true' >actions
expect_failure 1 'actions:1: the templates have no command "wine"' recognize --actions actions a.wav
echo 'water' >actions
expect_failure 1 'actions:1: expected a command, =' recognize --actions actions a.wav

sox -R -r 16000 -n -b 16 noise.wav synth 2 pinknoise gain -4
sox -M a.wav noise.wav two.wav remix -m 1v0.2,2v0.7 2 delay 9s
sox two.wav one.wav remix 1
expect_equal "$(recognize one.wav)" one
expect_equal "$(recognize --noise-reference two.wav)" "two Water"
expect_failure 1 "one.wav: has 1 channel" recognize --noise-reference one.wav
printf '%s\n' 'WATER W AO T ER' 'LIGHTS L AY T S' >lexicon
expect_equal "$(meant transcribe --lexicon lexicon --noise-reference two.wav)" "two WATER"

# What is spoken is the command, as another recogniser confirms; and a player gets the same samples.
recognize --speak-to said.wav a.wav other.wav
expect_equal "$(meant transcribe --lexicon lexicon said.wav)" "said WATER"
mkdir bin
printf '#!/bin/sh\nexec %s >played\n' "$(command -v cat)" >bin/aplay && chmod +x bin/aplay
PATH=$PWD/bin recognize --speak a.wav
cmp played <(sox said.wav -t s16 -)
recognize --speak-to malay.wav --voice ms b.wav
expect_near "$(soxi -D malay.wav)" 1.3 0.7
expect_failure 1 'could not speak "nolanguage"' recognize --speak-to x.wav --voice nolanguage a.wav
rm bin/aplay
PATH=$PWD/bin expect_failure 1 "no player is installed" recognize --speak a.wav
PATH=$PWD/bin expect_failure 1 "apt install espeak-ng" recognize --speak --voice ms a.wav

expect_failure 2 "would overwrite" recognize --speak-to a.wav ./a.wav
expect_failure 2 "--tolerance" recognize --tolerance 0 a.wav
expect_failure 1 "skipped 1 of 2" recognize a.wav absent.wav
expect_failure 1 "is a model" meant commands recognize --templates "$root/tests/profile/stored/version-1.model" a.wav
