#!/usr/bin/env bash
# Whole runs with whisper-tiny, on a simulated speaker who says T for K.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"
command -v jq >/dev/null || skip "jq is absent"
tiny=$(HF_HUB_OFFLINE=1 meant fetch whisper-tiny 2>/dev/null) || skip "whisper-tiny is absent"

n=0
for pair in key:tea cap:tap call:tall can:tan coast:toast cape:tape kite:tight cub:tub; do
  say_take takes/$((n += 1)) "I said ${pair%:*}. [laughs]" "I said ${pair#*:}"
done
say_take new/window "Please open the window, and bring me 3 apples."
window="window please open the window and bring me three apples"
enroll() { meant enroll "${quickly[@]}" "$@"; }
transcribe() { meant transcribe "$@" 2>/dev/null | tr '[:upper:]' '[:lower:]'; }

# With no profile. The variable is only the flag's default.
expect_equal "$(transcribe --pretrained whisper-tiny new/window.wav)" "$window"
expect_equal "$(MEANT_PRETRAINED=$tiny transcribe new/window.wav)" "$window"
expect_equal "$(MEANT_PRETRAINED=$tiny transcribe --pretrained none new/window.wav)" \
  "$(transcribe new/window.wav)"
expect_failure 2 "needs --profile or --pretrained" meant transcribe --method pretrained new/window.wav
expect_failure 1 "run: meant fetch nobody/nothing" enroll --data takes --pretrained nobody/nothing --out p

expect_equal "$(meant caption --pretrained whisper-tiny new/window.wav | head -c 22)" "Please open the window"
expect_contains "$(meant caption --pretrained whisper-tiny --format phones - <new/window.wav)" "- P L IY Z OW P AH N"
expect_contains "$(meant caption --pretrained whisper-tiny --format vtt new/window.wav)" "00:00:00."

# The adapter learns the habit, and no byte depends on the threads.
for jobs in 1 2; do enroll --data takes --pretrained whisper-tiny --jobs $jobs --out $jobs.profile 2>notes; done
cmp 1.profile 2.profile
expect_contains "$(<notes)" "pretrained"
[[ $(transcribe --profile 1.profile --method pretrained takes/5.wav) != *coast* ]] ||
  fail "the habit needs no learning"
expect_equal "$(transcribe --profile 1.profile --method tuned takes/5.wav)" "5 i said coast"
expect_equal "$(transcribe --profile 1.profile new/window.wav)" "$window"

# Every format has the same words. Long and live audio are cut at their pauses.
tuned=(--profile 1.profile --method tuned)
sox -D new/window.wav padded.wav pad 2 1
expect_equal "$(transcribe "${tuned[@]}" --format json padded.wav | jq -r '[.words[].word] | join(" ")')" \
  "${window#* }"
expect_near "$(transcribe "${tuned[@]}" --format ctm padded.wav | awk 'NR == 1 { print $3 }')" 2.2 0.2
for format in trn mlf textgrid; do
  expect_contains "$(transcribe "${tuned[@]}" --format $format padded.wav)" apples
done
story=("My sister lives by the sea." "She has a small green boat." "Every morning she goes fishing."
  "The harbour is quiet in winter." "We visit her in the summer." "The children love the beach."
  "Dinner is always fresh fish." "Then we all go home by train.")
for n in "${!story[@]}"; do say_take "story/$n" "${story[n]}" && sox -D "story/$n.wav" "part$n.wav" pad 2 1; done
sox -D part?.wav long.wav
expect_equal "$(transcribe --pretrained whisper-tiny long.wav | grep -oE 'sister|boat|morning|winter|summer|beach|dinner|train' | xargs)" \
  "sister boat morning winter summer beach dinner train"
expect_equal "$(sox -V1 -D padded.wav -t wav - repeat 1 | transcribe "${tuned[@]}" --pause 0.8 -)" \
  "stdin-0001 ${window#* }"$'\n'"stdin-0002 ${window#* }"
sox -R -n -r 16000 -b 16 hiss.wav synth 2 whitenoise vol 0.01
expect_equal "$(transcribe "${tuned[@]}" hiss.wav)" hiss

# A list is leant to, and a grammar is obeyed. Neither needs training again.
printf '%s\n' "Please call Zoë." "Go to the café!" "Please call Anushka" >phrases.txt
say_take names/1 - "please call zoey" && say_take names/2 - "go to the cafe" && say_take names/3 - "please call anushka"
for enrolled in "--profile 1.profile" "--pretrained whisper-tiny" "--profile 1.profile --pretrained none"; do
  # shellcheck disable=SC2086
  expect_equal "$(meant transcribe $enrolled --phrases phrases.txt --format json names/?.wav 2>/dev/null |
    jq -r .display | tr -d '.!' | xargs)" "Please call Zoë Go to the café Please call Anushka"
done
expect_equal "$(transcribe --profile 1.profile --phrases phrases.txt new/window.wav)" "$window"
echo "please open the door and bring me three apples" >door.txt
meant lm --text door.txt --out door.arpa 2>/dev/null
expect_equal "$(transcribe --profile 1.profile --lm door.arpa new/window.wav)" "window $(<door.txt)"
expect_failure 1 "not both" meant transcribe --profile 1.profile --lm door.arpa --phrases door.txt hiss.wav

# Without its model, a profile says what to fetch. Its HMMs work alone only when they are asked to.
without_models() { HF_HUB_CACHE=$PWD/empty "$@"; }
expect_failure 1 "meant fetch openai/whisper-tiny --revision" \
  without_models meant transcribe "${tuned[@]}" takes/5.wav
expect_failure 1 "meant fetch openai/whisper-tiny --revision" \
  without_models meant transcribe --profile 1.profile takes/5.wav
expect_equal "$(without_models transcribe --profile 1.profile --pretrained none takes/5.wav)" "5 i said coast"
expect_equal "$(without_models transcribe "${tuned[@]}" --pretrained "$tiny" takes/5.wav)" "5 i said coast"
enroll --data takes --out plain.profile 2>notes
expect_contains "$(<notes)" "with --pretrained auto"
expect_failure 1 "enrolled with --pretrained" meant transcribe --profile plain.profile --method tuned hiss.wav

# The adapter goes out to PEFT's format and comes back.
adapter_of() { meant export --profile "$1" --out "$1.parts" 2>/dev/null && cksum <"$1.parts/adapter/adapter_model.safetensors"; }
first=$(adapter_of 1.profile)
enroll --from plain.profile --pretrained whisper-tiny --adapter 1.profile.parts/adapter --out in.profile 2>/dev/null
expect_equal "$(adapter_of in.profile)" "$first"
expect_equal "$(transcribe --profile in.profile --method tuned takes/5.wav)" "5 i said coast"
sed -i 's|openai/whisper-tiny|&.en|' 1.profile.parts/adapter/adapter_config.json
expect_failure 1 "made for openai/whisper-tiny.en" \
  enroll --from plain.profile --pretrained whisper-tiny --adapter 1.profile.parts/adapter --out p
expect_failure 1 "needs --pretrained" enroll --data takes --adapter 1.profile.parts/adapter --out p

# New words need no training, and no audio. New recordings do, and a long one is learnt in parts.
mv takes gone
echo cone >more.txt
enroll --from 1.profile --words more.txt --out 2.profile 2>/dev/null
expect_equal "$(adapter_of 2.profile)" "$first"
enroll --from 1.profile --data gone --out moved.profile 2>notes
expect_contains "$(<notes)" "found 8 earlier recordings in a new place"
expect_contains "$(<notes)" "of 8 recordings"
expect_no_match "$(enroll --from moved.profile --out 2.profile 2>&1)" "cannot hear"
say_take extra/long "$(for _ in {1..6}; do echo "The weather is lovely, so we shall walk to the village shop and buy some bread and jam for our lunch."; done | xargs)"
enroll --from 1.profile --data extra --out 3.profile 2>notes
expect_contains "$(<notes)" "cannot hear 8 earlier recordings again"
expect_contains "$(<notes)" "goes on from the stored adapter"
[[ $(adapter_of 3.profile) != "$first" ]] || fail "nothing was learnt from the long recording"
expect_equal "$(transcribe --profile 3.profile --method tuned gone/5.wav)" "5 i said coast"
