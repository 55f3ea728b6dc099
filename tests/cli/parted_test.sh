#!/usr/bin/env bash
# A transcript that parts from its recording, other toolkits' marks, and a video's sound.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"

story=("my sister lives by the sea" "she has a small green boat" "every morning she goes fishing" "we visit her in summer")
mkdir d
for n in "${!story[@]}"; do flite -voice rms -t "${story[n]}" -o "$n.wav"; done
sox -R ./?.wav d/story.wav
# usage: times_of SENTENCE...
times_of() {
  printf '%s\n' "$@" >d/story.txt
  meant align --data d --format ctm 2>notes | awk '{ print $5, $3 }'
}
# usage: expect_in_step TIMES      each word starts within 50 ms of where the whole transcript has it
expect_in_step() {
  expect_empty "$(awk 'NR == FNR { starts[$1] = starts[$1] " " $2; next }
    { n = split(starts[$1], known); for (i = 1; i <= n; i++) if (($2 - known[i]) ^ 2 < 0.0026) next; print }' whole - <<<"$1")"
}
times_of "${story[@]}" >whole
expect_empty "$(<notes)"

lacking=$(times_of "${story[0]}" "${story[@]:2}")
expect_equal "$(wc -l <<<"$lacking")" 16
expect_in_step "$lacking"
expect_near "$(sed -n 's/.*d\/story.wav: the sound from \([0-9.]*\) s.*/\1/p' notes)" "$(awk 'NR == 7 { print $2 }' whole)" 0.3

surplus=$(times_of "${story[@]:0:2}" "the children love the beach" "${story[@]:2}")
expect_equal "$(wc -l <<<"$surplus")" 22
expect_in_step "$surplus"
expect_contains "$(<notes)" 'd/story.txt:1: words 13 to 17, "the children love the beach", were not heard'

# A faint sound in a pause is no missing sentence.
sox -R 3.wav faint.flac reverse gain -25
sox -R 0.wav faint.flac [123].wav d/story.wav
expect_near "$(times_of "${story[@]}" | awk 'NR == 7 { print $2 }')" \
  "$(awk -v added="$(soxi -D faint.flac)" 'NR == 7 { print $2 + added }' whole)" 0.1
expect_empty "$(<notes)"
sox -R ./?.wav d/story.wav

# HTK's names for the edges of a sentence, and its script's names and ranges.
echo "${story[0]}" >sentence.txt
meant lm --text sentence.txt --out lm.arpa 2>/dev/null
sed 's/<s>/!ENTER/; s/<\/s>/!EXIT/' lm.arpa >htk.arpa
expect_equal "$(meant transcribe --lm htk.arpa 0.wav 2>&1)" "0 ${story[0]}"
printf '%s\n' 'all [ 1' 2 3 '4 ]' >matrix.txt
meant features --convert matrix.txt --format htk --out htk
printf '%s\n' 'part.mfc=htk/all.htk[1,2]' 'htk/all.htk[3,3]' >list.scp
expect_equal "$(meant features --convert list.scp | xargs)" "part [ 2 3 ] all [ 4 ]"

# An STM's channels name the CTM's, and what it leaves out is not scored.
printf '%s\n' 'call A anna 2.0 3.0 <o,f0> two' 'call A anna 0.0 1.0 one' 'call A - 1.0 2.0 IGNORE_TIME_SEGMENT_IN_SCORING' \
  'call B ben 0.0 1.0 three' >said
printf '%s\n' 'call A 0.1 0.5 one' 'call A 1.2 0.5 noise' 'call A 2.1 0.5 two' >heard
expect_contains "$(meant score said heard 2>/dev/null)" "[ 1 / 3, 0 ins, 1 del, 0 sub ]"

echo 'Спасибо' >replies.txt
expect_failure 1 'cannot say "Спасибо"' meant caption --replies replies.txt --speak-to said.wav 0.wav

command -v ffmpeg >/dev/null || skip "all passed but the part that needs FFmpeg"
for video in mpg avi mkv mts; do
  ffmpeg -v error -f lavfi -i color=s=32x32:d=2 -i 0.wav -ar 48000 "video.$video"
  expect_equal "$(meant transcribe --lm htk.arpa "video.$video")" "video ${story[0]}"
done
