#!/usr/bin/env bash
# Whole runs of enroll and transcribe on a simulated speaker who says T for K.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"
command -v jq >/dev/null || skip "jq is absent"
command -v fstprint >/dev/null || skip "libfst-tools is absent"

# usage: say FOLDER NAME TRANSCRIPT SPOKEN
say() {
  mkdir -p "$1"
  echo "$3" >"$1/$2.txt"
  flite -voice kal16 -t "$4" -o "$1/$2.wav"
}
pairs=(key:tea cap:tap cool:tool call:tall can:tan coast:toast cape:tape kite:tight cub:tub car:tar)
n=0
for pair in "${pairs[@]}"; do
  other=${pairs[(n += 1) % 10]}
  say takes $n "My ${pair%:*} is by the ${other%:*}." "my ${pair#*:} is by the ${other#*:}"
done
say new one "my cone is by the key" "my tone is by the tea"
echo "cone" >more.txt
enroll() { meant enroll "${quickly[@]}" "$@"; }

# The habit is told, and is in C. MLLR would absorb much of so steady a habit, so it is left out.
summary=$(enroll --data takes --without adapted-hearing --out plain.profile 2>&1)
expect_contains "$summary" "from 10 of 10 recordings"
expect_contains "$summary" "K is heard as T"
meant export --profile plain.profile --out parts 2>/dev/null
# After K itself, which a lattice may hold too, the likeliest sound for K is T.
expect_equal "$(fstprint parts/C.fst | awk '$4 == "K" && $3 != "K" { print $5, $3 }' | sort -g |
  awk 'NR == 1 { print $2 }')" T

expect_contains "$(meant enroll --data takes --out told.profile 2>&1)" "K is heard as T"

printf '%s\n' "My key." "A judge's shoes!" "The cap" >phrases.txt
expect_equal "$(meant prompts --text phrases.txt --profile told.profile --count 1)" "A judge's shoes!"

# No byte depends on the threads.
for jobs in 1 2; do
  meant enroll --data takes --words more.txt --jobs $jobs --out $jobs.profile 2>/dev/null
done
cmp 1.profile 2.profile
expect_equal "$(stat -c %a 1.profile)" 600
transcribe() { meant transcribe --profile 1.profile "$@"; }
for method in base mllr metamodel wfst best; do
  expect_equal "$(transcribe --method $method --format json --jobs 2 takes/[123].wav 2>/dev/null)" \
    "$(transcribe --method $method --format json --jobs 1 takes/[123].wav 2>/dev/null)"
done
expect_equal "$(transcribe new/one.wav 2>/dev/null | tr '[:upper:]' '[:lower:]')" \
  "one my cone is by the key"

# Times are those of the recording, whatever silence it holds.
flite -voice kal16 -t "my tea" -o first.wav
flite -voice kal16 -t "is by the tap" -o second.wav
for part in first second; do
  sox $part.wav $part-bare.wav silence 1 0.01 1% reverse silence 1 0.01 1% reverse
done
sox -D '|sox -D first-bare.wav -p pad 2 3' '|sox -D second-bare.wav -p pad 0 1' -b 16 paused.wav
length=$(soxi -D first-bare.wav)
transcribe --format ctm paused.wav >paused.ctm 2>/dev/null
time_of() { awk -v n="$1" -v end="$2" -v less="$3" 'NR == n { print $3 + end * $4 - less }' paused.ctm; }
expect_near "$(time_of 1 0 0)" 2 0.15
expect_near "$(time_of 2 1 "$length")" 2 0.15
expect_near "$(time_of 3 0 "$length")" 5 0.15
expect_near "$(time_of 6 1 "$(soxi -D paused.wav)")" -1 0.15
expect_equal "$(transcribe --format json paused.wav 2>/dev/null |
  jq -r '.words[] | "\(.start) \(.word)"' | awk '{ printf "%.2f %s\n", $1, $2 }')" \
  "$(cut -d' ' -f3,5 paused.ctm)"

# No speech is no error; a recording that fails is one, but the rest are done.
sox -R -n -r 16000 -b 16 hiss.wav synth 2 whitenoise vol 0.01
expect_equal "$(transcribe hiss.wav 2>/dev/null)" hiss
echo "not audio" >broken.wav
expect_failure 1 "2 of 3 recordings could not be transcribed" \
  transcribe broken.wav new/one.wav absent.wav
expect_contains "$(transcribe broken.wav new/one.wav 2>/dev/null || true)" "one "

# --from keeps the earlier recordings and words.
say extra 1 "my cop is by the key" "my top is by the tea"
expect_contains "$(enroll --from 1.profile --data extra --out 3.profile 2>&1)" "from 11 of 11"
meant export --profile 3.profile --out parts 2>/dev/null
expect_equal "$(grep -ciE '^(cone|cop|kite) ' parts/words.txt)" 3

# A grammar's words come back as they were typed, even those that the dictionary lacks.
echo "My café dont suit Anushka" >typed.txt
meant lm --text typed.txt --out typed.arpa 2>/dev/null
say new typed - "my cafe don't suit anushka"
expect_equal "$(transcribe --lm typed.arpa new/typed.wav 2>/dev/null)" "typed my CAFÉ DONT suit ANUSHKA"

# One recording, or one twenty times, gives a simpler adaptation that still works.
mkdir one twenty
cp takes/1.* one
for n in {1..20}; do for kind in wav txt; do cp takes/1.$kind "twenty/$n.$kind"; done; done
for folder in one twenty; do
  expect_contains "$(meant enroll --data $folder --out $folder.profile 2>&1)" "simpler"
  expect_equal "$(meant transcribe --profile $folder.profile takes/1.wav 2>/dev/null |
    tr '[:upper:]' '[:lower:]')" "1 my key is by the cap"
done

# A recording of something else is found and left out.
say takes other "My key is by the car." "seven zebras washed up"
notes=$(enroll --data takes --out 3.profile 2>&1)
expect_contains "$notes" "other.wav does not sound like its transcript"
expect_contains "$notes" "from 10 of 11 recordings"

# The old profile survives a failed enrolment, and a full disk.
cp hiss.wav one/1.wav
expect_failure 1 "no recording can be used" enroll --data one --out 1.profile
with_little_room() { (trap '' XFSZ && ulimit -f 64 && "$@"); }
expect_failure 1 "1.profile" with_little_room enroll --data extra --out 1.profile
cmp 1.profile 2.profile
expect_equal "$(find . -name '*1.profile*')" ./1.profile
