#!/usr/bin/env bash
# A synthetic speaker of buzzes with two formants enrols, and types. AW and AH are the same sound.
source "$(dirname "$0")/../support/cli.sh"

declare -A formants=([OO]='320 850' [AH]='750 1200' [AW]='750 1200' [EE]='290 2300')
raw=(-t raw -r 16000 -c 1 -b 16 -e signed)
head -c 9600 /dev/zero >pause.raw
RANDOM=1
for sound in OO AH AW EE; do
  read -r first second <<<"${formants[$sound]}"
  for take in {0..13}; do
    sox -V1 -R -n "${raw[@]}" "$sound$take.raw" synth "0.$((15 + RANDOM % 15))" saw $((100 + RANDOM % 40)) \
      gain -50 equalizer $((first + RANDOM % 40)) 3q 25 equalizer $((second + RANDOM % 80)) 6q 25 gain -n -6
  done
done

# usage: say WAV TAKE...      "-" is a longer pause
say() {
  local take files=(pause.raw)
  for take in "${@:2}"; do files+=("${take/#-/pause}.raw" pause.raw); done
  mkdir -p "$(dirname "$1")"
  cat "${files[@]}" | sox -V1 -R "${raw[@]}" - "$1" dither -p 9
}
# usage: type_text WAV KEYPAD TEXT      with takes that enrolment has not heard
type_text() {
  local sound takes=()
  for sound in $(meant keypad spell --keypad "$2" "$3"); do takes+=("$sound$((10 + ${#takes[@]} % 4))"); done
  say "$1" "${takes[@]}"
}

say sounds/long.wav OO{0..9} - AH{0..9} - AW{0..9}
echo "oo ah aw" >sounds/long.txt
say sounds/ee.wav EE{0..9}
echo ee >sounds/ee.txt
meant keypad split --data sounds >times.ctm
expect_equal "$(cut -d ' ' -f 5 times.ctm | uniq -c | xargs)" "10 EE 10 OO 10 AH 10 AW"
expect_near "$(awk 'NR == 1 { print $3 }' times.ctm)" 0.3 0.02
expect_equal "$(meant keypad split sounds/ee.wav | grep -c ' ?$')" 10

printf '%s\n' "Thank you." "Yes, please!" "Call Zofia" >messages.txt
meant lm --text messages.txt --out small.arpa
for classifier in own adapted; do
  meant keypad enroll --data sounds --classifier $classifier --lm small.arpa --out $classifier.keypad >summary
  grep -Eqx 'Chosen sounds: EE OO A[HW]' summary || fail "$(<summary)"
  type_text message.wav $classifier.keypad "thank you, Ann"
  for method in plain bigram words; do
    expect_equal "$(meant keypad type --keypad $classifier.keypad --method $method message.wav)" \
      "message THANK YOU, ANN"
  done
done
sox message.wav paused.wav pad 0 4
expect_equal "$(sox -V1 paused.wav paused.wav -t wav - | meant keypad type --keypad own.keypad -)" \
  $'stdin-0001 THANK YOU, ANN\nstdin-0002 THANK YOU, ANN'
expect_equal "$(stat -c %a own.keypad)" 600
expect_equal "$(meant keypad type --keypad adapted.keypad --method plain --format sounds message.wav)" \
  "message $(meant keypad spell --keypad adapted.keypad "thank you, Ann")"
meant keypad enroll --data sounds --classifier own --lm small.arpa --jobs 1 --out again.keypad >/dev/null
cmp own.keypad again.keypad
say quiet.wav -
expect_equal "$(meant keypad type --keypad own.keypad quiet.wav)" quiet

# The default language with the speaker's own mixed in, and a classifier that is left as it is.
meant keypad train --data sounds --times times.ctm --sounds oo,ah,ee --out typical.sounds
expect_equal "$(meant keypad test --data sounds --typical typical.sounds | tail -n 1 | xargs)" "all - - - 30 100.0"
meant keypad enroll --data sounds --classifier typical --typical typical.sounds --text messages.txt \
  --layout alphabetical --out typical.keypad >/dev/null
type_text message.wav typical.keypad "call zofia tomorrow"
expect_equal "$(meant keypad type --keypad typical.keypad message.wav)" "message CALL ZOFIA TOMORROW"

meant keypad show --keypad own.keypad --svg keypad.svg >shown
expect_equal "$(sed -n 's/^Q  *//p' shown | xargs)" "$(meant keypad spell --keypad own.keypad q)"
for key in {A..Z} {0..9} space delete; do expect_contains "$(<keypad.svg)" ">$key</text>"; done

expect_failure 1 "no two sounds are told apart" meant keypad enroll --data sounds --sounds ah,aw --out bad
expect_failure 1 "found 1" meant keypad enroll --data sounds --sounds ee --out bad
expect_failure 1 'no key for "%"' meant keypad spell --keypad own.keypad 5%
expect_failure 1 missing.wav meant keypad type --keypad own.keypad missing.wav
expect_failure 2 --reliability meant keypad enroll --data sounds --reliability 90 --out bad
[[ ! -e bad ]] || fail "a failed enrolment left a file"
