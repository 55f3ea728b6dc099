#!/usr/bin/env bash
# Captions of files and live audio, replies, and training for English and for simulated Finnish.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"

error_rate() { meant score "$1" "$2" | awk '{ printf "%.0f", $2 }'; }

# A new user has nothing but audio.
flite -voice rms -t "she needs a little more time" -o one.wav
flite -voice rms -t "the ship came home" -o two.wav
sox -n -r 16000 -b 16 gap.wav synth 1.5 whitenoise vol 0.001
sox one.wav gap.wav two.wav gap.wav both.wav
echo "both SH IY N IY D Z AH L IH T AH L M AO R T AY M DH AH SH IH P K EY M HH OW M" >said
meant caption --format phones both.wav >heard
(($(error_rate said heard) <= 35)) || fail "heard $(<heard)"
meant caption both.wav >text
expect_equal "$(wc -l <text)" 2
expect_contains "$(<text)" "time"
expect_empty "$(meant caption gap.wav)"
expect_equal "$(meant caption one.wav two.wav | cut -d ' ' -f 1 | xargs)" "one two"

meant caption --format vtt both.wav >both.vtt
expect_equal "$(sed -n 1p both.vtt)" WEBVTT
expect_equal "$(sed -n '4p; 7p' both.vtt)" "$(<text)"
expect_near "$(awk -F '[: ]' 'NR == 6 { print $3 }' both.vtt)" "$(soxi -D one.wav | awk '{ print $1 + 1.7 }')" 0.25

# The printed rules are the ones in use, and can be replaced.
meant caption rules english >rules.txt
expect_equal "$(meant caption --rules rules.txt both.wav)" "$(<text)"
sed '/^#/!s/=.*/\U&/' rules.txt >loud.txt
expect_equal "$(meant caption --rules loud.txt both.wav)" "$(tr '[:lower:]' '[:upper:]' <text)"
expect_failure 1 "finnish: each phone needs a rule" meant caption --rules finnish both.wav

# Live: a caption appears, and a reply is spoken, while both inputs are still open.
mkfifo microphone keyboard screen
meant caption --raw-rate 16000 --replies keyboard --speak-to reply.wav - <microphone >screen &
exec 3>microphone 4<screen 5<>keyboard
sox one.wav gap.wav -t raw - >&3
read -r -t 120 line <&4 || fail "no caption came before the end of the audio"
expect_contains "$line" "time"
echo "see you soon" >&5
exec 3>&-
wait $!
expect_contains "$(meant caption --format phones reply.wav)" "S IY"

expect_failure 2 "only one recording" meant caption --format vtt one.wav two.wav
expect_failure 1 "skipped 1 of 2" meant caption one.wav missing.wav

# One speaker's English recognisers, by way of the default model, and their vote.
make_speaker --severity none --enroll 24 --test 6
meant align --data s/test --lexicon lexicon.txt >said 2>/dev/null
train() { meant caption train --data s/enroll --guide "$root/models/english-16k.model" --lexicon lexicon.txt "$@"; }
train --out a.captions 2>/dev/null
train --context-gap 0 --delta-window 3 --acceleration-window 4 --out b.captions 2>/dev/null
for jobs in 1 2; do
  meant caption --model a.captions --model b.captions --model "$root/models/english-16k.model" \
    --format phones --data s/test --jobs $jobs >$jobs.heard 2>/dev/null
done
cmp 1.heard 2.heard
(($(error_rate said 1.heard) <= 30)) || fail "voting: $(meant score said 1.heard)"
expect_failure 1 "b.captions: its bandwidth or features" meant caption nearest a.captions b.captions
expect_failure 1 "from 0 to 20 frames" train --delta-window 21 --out c
head -c 5000 a.captions >cut.captions
expect_failure 1 "cut.captions: the file is damaged" meant caption --model cut.captions one.wav

# Simulated Finnish, with no lexicon. The test's words are not among those of training.
command -v espeak-ng >/dev/null || skip "espeak-ng is absent, so Finnish is not tested"
mkdir words
for first in ta taa tu tuu ki kii sa saa mu muu li lii; do
  for second in li lli ta tta ku kku si ma; do
    [[ $first$second =~ ^(tuuli|takku|saata|muta)$ ]] && continue
    espeak-ng -v "fi" -s 130 -w "words/$first$second.wav" "$first$second"
    echo "$first$second" >"words/$first$second.txt"
  done
done
meant caption train --data words --rules finnish --sample-rate 8000 --out fi.captions 2>/dev/null
right=0
for word in tuuli takku saata muta; do
  espeak-ng -v "fi" -s 130 -w word.wav $word
  [[ $(meant caption --model fi.captions word.wav) != "$word" ]] || right=$((right + 1))
done
((right >= 3)) || fail "only $right of 4 Finnish words were spelt right"
expect_failure 1 "so they cannot vote" meant caption --model a.captions --model fi.captions one.wav
