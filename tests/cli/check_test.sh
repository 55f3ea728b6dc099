#!/usr/bin/env bash
# meant check finds each planted fault in one run, and none in clean files.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/sentences.sh
source "$root/tests/support/sentences.sh"

expect_equal "$(meant check --data takes "${language[@]}")" \
  "0 errors, 0 warnings; 3 recordings can be used, with 0.1 minutes of audio"

mkdir data
head -c 9000 takes/1.wav >data/cut.wav
sox takes/1.wav data/short.wav trim 0.2 0.2
sox -R -n -r 16000 -b 16 data/hiss.wav synth 2 whitenoise vol 0.01
sox -V1 -D takes/2.wav data/loud.wav gain 30
sox -D takes/3.wav -r 8000 data/narrow.wav
printf '%s\n' "a ../takes/1.wav" "a ../takes/2.wav" "piped cat x.wav |" "gone gone.wav" \
  "cut cut.wav" "short short.wav" "hiss hiss.wav" "loud loud.wav" "narrow narrow.wav" \
  "untold ../takes/3.wav" "priced ../takes/3.wav" >data/wav.scp
printf '%b\n' "a open the windoe" "gone now" "cut now" "short open the window" "hiss now" \
  "loud I\x92d want water" "narrow call my sister" "priced x~y" "stray now" >data/text
printf '%s\n' "BARE" "LOCH L AA X" "BACH B AA X" "<eps> SIL" "ODD 1.5 AA D" >>lexicon.txt
printf '%s\n' "\\data\\" "\\1-grams:" "-1 </s>" "-1 NOW" "0.5 OPEN" "-1 ZEBRA" "\\2-grams:" \
  "-1 NOW THEN" "\\end\\" >lm.arpa

status=0
found=$(meant check --data data "${language[@]}") || status=$?
expect_equal $status 1
while read -r kind message; do
  expect_contains "$(grep -F "$message" <<<"$found" | cut -d: -f1)" "$kind"
done <<'END'
error lexicon.txt:12: "BARE" has no phones
error lexicon.txt:13: "LOCH" has the phone "X"
error lexicon.txt:15: "<eps>" is a reserved symbol
error lexicon.txt:16: the probability "1.5"
error lm.arpa:5: a log probability cannot be above 0
error lm.arpa:8: "THEN" is not among the 1-grams
error wav.scp:2: the id "a" is also on line 1
error wav.scp:3: this entry is a shell command
error wav.scp:10: untold has no transcript
error text:8: "X~Y" is not in the lexicon, and cannot be pronounced
error text:9: stray has no recording
error gone.wav: cannot read
error cut.wav: the audio is cut short
error short.wav (short): 0.20 s is too short
error hiss.wav (hiss): holds no speech
warning lm.arpa: the lexicon lacks 1 of its words, which can never be recognised: ZEBRA
warning text:1: "WINDOE" is not in the lexicon, so it is taken as W IH N D OW
warning of its samples are clipped
warning these are telephone band: narrow
warning of the transcripts, which can never be recognised
END
expect_contains "$found" "15 errors, 6 warnings; 3 recordings can be used"
# Each says what to do.
expect_empty "$(grep -v '; ' <<<"$found" | grep -v 'must be' || true)"

printf 'ÉTÉ\377 EY T EY\n' >stray.txt
expect_contains "$(meant check --lexicon stray.txt || true)" "stray.txt:1: a character is damaged"

# A file that cannot be read at all does not hide the faults of the others.
found=$(meant check --lexicon lexicon.txt --lm absent.arpa --data nowhere --for train || true)
expect_contains "$found" "5 errors"
expect_failure 2 "give --data, --lexicon or --lm" meant check

# --list names what it cannot list, and goes on.
mkdir twins
touch twins/{a.mp3,a.wav,b.wav}
echo "Yes, please" >twins/a.txt
echo No >twins/b.txt
expect_equal "$(meant check --list --data twins 2>/dev/null || true)" \
  $'twins/a.mp3\tYes, please\ntwins/b.wav\tNo'
expect_failure 1 "twins/a.wav: would have the same id as twins/a.mp3" meant check --list --data twins
