#!/usr/bin/env bash
# The vowel perceptron, on simulated vowels whose formants are planted.
source "$(dirname "$0")/../support/cli.sh"

declare -A formants=([AA]="730 1090" [IY]="270 2290" [UW]="300 870")
# usage: say FILE PITCH VOWEL...
say() {
  local vowel first second parts=()
  for vowel in "${@:3}"; do
    read -r first second <<<"${formants[$vowel]}"
    parts+=("part${#parts[@]}.wav")
    sox -R -n -r 16000 -b 16 "${parts[-1]}" synth 0.25 sawtooth "$2" gain -35 \
      equalizer "$first" 100h 20 equalizer "$second" 150h 25 fade 0.02 -0 pad 0.2 0.2
  done
  sox "${parts[@]}" "$1.wav"
  echo "${@:3}" >"$1.txt"
}
mkdir train test one
for pitch in 100 115 130 150; do say "train/$pitch" $pitch AA IY UW; done
say test/new 122 UW UW AA IY
say one/only 100 AA AA

meant vowels train --data train --out network 2>/dev/null
expect_equal "$(stat -c %a network)" 600
for network in network "$root/tests/companions/vowels/stored/version-1.vowels"; do
  expect_equal "$(meant vowels classify --network "$network" test/new.wav)" "new UW UW AA IY"
done
echo UW AA AA IY >test/new.txt
expect_contains "$(meant vowels test --network network --data test | grep ^all)" 75.0
expect_failure 1 "at least two sounds" meant vowels train --data one --out other
