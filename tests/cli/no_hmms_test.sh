#!/usr/bin/env bash
# What an enrolment finds out with whisper-tiny and no HMMs, and two models together.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"
HF_HUB_OFFLINE=1 meant fetch whisper-tiny &>/dev/null || skip "whisper-tiny is absent"

enroll() { meant enroll --without hmms "$@" 2>notes; }

# A simulated speaker who says T for K, and one transcript that belongs to no recording.
for pair in key:tea cap:tap call:tall can:tan coast:toast cape:tape kite:tight cub:tub; do
  say_take "takes/${pair%:*}" "I think that the word is ${pair%:*}" "I think that the word is ${pair#*:}"
done
say_take takes/wrong "Seven yellow umbrellas were hanging above the bridge" "Please give me a glass of milk"
enroll --data takes --pretrained whisper-tiny --out habit.profile
expect_contains "$(grep "strongest confusions" notes)" "confusions: K is heard as T"
expect_contains "$(grep takes/wrong notes)" "does not sound like its transcript"
expect_contains "$(<notes)" "from 8 of 9 recordings"
meant report --profile habit.profile --out report.html
expect_contains "$(<report.html)" "K is heard as T"
expect_failure 1 "needs the HMMs" meant transcribe --profile habit.profile --method mllr takes/key.wav

# A take that is longer than the model can hear is cut at its pauses, and all of it is learnt.
story=("My sister lives by the sea." "She has a small green boat." "Every morning she goes fishing."
  "The harbour is quiet in winter." "We visit her in the summer." "The children love the beach."
  "Dinner is always fresh fish." "Then we all go home by train.")
for n in "${!story[@]}"; do say_take "story/$n" "${story[n]}" && sox -D "story/$n.wav" "part$n.wav" pad 1.5 1; done
mkdir long && sox -D part?.wav long/story.wav && echo "${story[*]}" >long/story.txt
enroll --from habit.profile --data long --afresh --out long.profile
expect_contains "$(<notes)" "from 9 of 10 recordings"
expect_contains "$(<notes)" "over $((8 * 7 + 46)) words"

# Beside a Parakeet with random weights, each model can still be run alone.
random=$root/tests/pretrained/parakeet/stored/model
enroll --from habit.profile --pretrained "$random,whisper-tiny" --out pair.profile
tuned() { meant transcribe --method tuned "$@" takes/coast.wav 2>/dev/null; }
expect_equal "$(tuned --profile pair.profile --only whisper-tiny)" "$(tuned --profile habit.profile)"
expect_no_match "$(tuned --profile pair.profile --only "$random")" "THE WORD IS COAST"
expect_failure 1 "is not among the profile's models" meant transcribe --profile habit.profile --only "$random" takes/key.wav
