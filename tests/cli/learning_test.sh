#!/usr/bin/env bash
# Learning day by day with whisper-tiny, from a simulated speaker who says T for K.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"
command -v jq >/dev/null || skip "jq is absent"
HF_HUB_OFFLINE=1 meant fetch whisper-tiny &>/dev/null || skip "whisper-tiny is absent"

enroll() { meant enroll --without hmms "$@" 2>notes; }
hear() { meant transcribe --format json --profile "$@" | jq -r .display; }
adapter_of() { meant export --profile "$1" --out parts 2>/dev/null && cksum <parts/adapter/adapter_model.safetensors; }
# usage: again TAKE      the same words, a little slower and lower
again() { sox -D "$1.wav" again.wav speed 0.96 tempo 0.93 pad 0.3 0.2 && echo again.wav; }

# A correction counts with no training, and does not spread to another word in its place.
say_take said/cake "Bring me the cake." "Bring me the take"
say_take other/radio "Bring me the radio."
say_take said/code "My postcode is SW1A 1AA 😀" "My postcode is ess double you one ay, one ay ay"
say_take said/mail "Write to jo@example.org" "Write to Jo at example dot org"
say_take said/added "Please open the window. I shall be home for dinner at seven." "Please open the window"
expect_no_match "$(meant transcribe --pretrained whisper-tiny "$(again said/cake)" 2>/dev/null)" "CAKE"
enroll --pretrained whisper-tiny --no-training --data said --out 0.profile
expect_contains "$(<notes)" "from 3 of 4 recordings, with no training"
expect_contains "$(grep added notes)" "does not sound like its transcript"
expect_equal "$(hear 0.profile "$(again said/cake)")" "Bring me the cake."
expect_equal "$(hear 0.profile other/radio.wav)" "Bring me the radio."
expect_contains "$(hear 0.profile "$(again said/code)")" "SW1A 1AA"
expect_contains "$(hear 0.profile "$(again said/mail)")" "jo@example.org"
expect_equal "$(hear 0.profile said/added.wav)" "Please open the window."

# The same recording with another text replaces the old one.
echo "Bring me the steak." >said/cake.txt
echo "Please open the window." >said/added.txt
enroll --from 0.profile --no-training --data said --out 0.profile
expect_contains "$(<notes)" "took a new transcript for 2 earlier recordings"
expect_no_match "$(<notes)" "does not sound"
expect_equal "$(hear 0.profile "$(again said/cake)")" "Bring me the steak."

# Training goes on from the adapter, and names a wrong text in its batch.
for pair in key:tea cap:tap call:tall can:tan coast:toast cape:tape; do
  say_take "first/${pair%:*}" "The word is ${pair%:*}" "The word is ${pair#*:}"
done
for word in window garden doctor yellow summer letter morning water pillow dinner table; do
  say_take "second/$word" "I was thinking about the $word"
done
say_take second/wrong "Seven yellow umbrellas hung above the bridge" "Please give me a glass of milk"
enroll --from 0.profile --data first --out 1.profile
first=$(adapter_of 1.profile)
enroll --from 1.profile --data second --out 2.profile
expect_contains "$(<notes)" "goes on from the stored adapter"
expect_contains "$(<notes)" "on 12 words of new recordings that were held back"
expect_equal "$(grep -o '[a-z]*.wav does not sound' notes)" "wrong.wav does not sound"
[[ $(adapter_of 2.profile) != "$first" ]] || fail "nothing was learnt from the second batch"
expect_equal "$(hear 2.profile first/coast.wav)" "The word is coast."
expect_equal "$(hear 2.profile "$(again said/cake)")" "Bring me the steak."

# An adapter that is plainly worse does not take the old one's place.
enroll --from 1.profile --data second --rate 0.5 --out ruined.profile
expect_contains "$(<notes)" "plainly worse, so the old ones stay"
expect_equal "$(adapter_of ruined.profile)" "$first"

# A closed grammar stays closed, whatever is confirmed or trained on.
cat first/*.txt >allowed.txt
meant lm --text allowed.txt --out allowed.arpa 2>/dev/null
meant enroll "${quickly[@]}" --pretrained whisper-tiny --lm allowed.arpa --data first --out closed.profile 2>/dev/null
for flag in --no-training --lm=allowed.arpa; do
  meant enroll "${quickly[@]}" --from closed.profile $flag --data said --out closed.profile 2>notes
  expect_no_match "$(<notes)" "cross-validation"
  expect_equal "$(hear closed.profile first/coast.wav)" "The word is coast."
  expect_no_match "$(hear closed.profile said/cake.wav)" "steak"
done

# Starting afresh leaves no trace of a recording that is gone.
grep -qia "example.org" 1.profile || fail "the address was never stored"
rm said/mail.*
enroll --from 1.profile --afresh --out afresh.profile
expect_contains "$(<notes)" "forgets 1 earlier recording"
! grep -qia "example.org" afresh.profile || fail "the address is still stored"
expect_failure 2 "not both" meant enroll --from 1.profile --afresh --no-training --out p
expect_failure 1 "a profile or a pretrained model" meant enroll --data first --no-training --out p

meant report --profile 2.profile --plain --out plain.html
expect_contains "$(<plain.html)" '/k/ as in “key” is heard as /t/'
expect_contains "$(<plain.html)" 'src="data:audio/wav;base64,UklGR'
