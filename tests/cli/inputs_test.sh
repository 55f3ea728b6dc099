#!/usr/bin/env bash
# Recordings as people bring them give the clean words, from end to end.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/sentences.sh
source "$root/tests/support/sentences.sh"
make_profile

mkdir forms
said=takes/2.wav
sox -R $said -b 24 forms/quieter.wav gain -20
sox -R $said -e float forms/offset.wav gain -6 dcshift 0.2
sox -R $said -r 48000 forms/one-channel-silent.flac remix 0 1
sox -D $said forms/padded.aiff pad 3 3
sox -D takes/1.wav first.wav pad 0 4
sox -D first.wav $said between.wav
sox -R $said -e mu-law -t sph "forms/it's \"café\".wav"
expect_equal "$(meant transcribe --profile s.profile --data forms | cut -d' ' -f2- | uniq -c | xargs)" \
  "5 ${sentences[1]}"
expect_equal "$(meant transcribe --profile s.profile between.wav)" "between ${sentences[*]:0:2}"

# Telephone speech gets the telephone model, also when it was saved at 16 kHz.
sox -R $said saved.wav rate 8000 rate 16000
expect_equal "$(meant hear saved.wav)" "$(meant hear --model "$root/models/english-8k.model" saved.wav)"

# A recorder that was stopped before it wrote the last size.
cp $said stopped.wav
printf '\0\x20\0\0' | dd of=stopped.wav bs=1 seek=40 conv=notrunc status=none
expect_equal "$(meant transcribe --profile s.profile stopped.wav)" "stopped ${sentences[1]}"

# Only a spreadsheet's name makes a list a table, and a bare number is said.
printf '%s\n' "Text, please" "1 tablet, please" "2 tablets, please" "3 tablets, please" >list.txt
expect_equal "$(meant lm --text list.txt --order 1 --out /dev/stdout 2>/dev/null |
  grep -oiwE 'text|please|one|two|three' | sort -f | xargs | tr '[:upper:]' '[:lower:]')" "one please text three two"

# What cannot be used is named and skipped, and the rest is enrolled.
cp -r takes some
: >some/empty.wav
head -c 9000 $said >some/cut.wav
sox $said some/short.wav trim 0.2 0.2
for name in empty cut short; do cp takes/2.txt some/$name.txt; done
notes=$(meant enroll --data some "${language[@]}" "${quickly[@]}" --out some.profile 2>&1)
for note in "empty.wav: is empty" "cut.wav: the audio is cut short" "too little for its 4 words" \
  "from 3 of 6 recordings"; do
  expect_contains "$notes" "$note"
done

# Homophones, a word that starts another, and a word spelt as silence is.
printf '%s\n' "EYE AY" "WAN W AA N" "sil S IH L" "SUM S AH M" | cat lexicon.txt - >more.txt
meant lm --data takes --lexicon more.txt --out more.arpa 2>/dev/null
expect_equal "$(meant transcribe --lexicon more.txt --lm more.arpa --data takes)" "$(<text)"

# A recording long enough to be cut up, and to wait on disk when there is no profile.
sox -D takes/3.wav once.wav pad 0 0.5
sox -D once.wav long.wav repeat 39
expect_equal "$(meant transcribe "${language[@]}" --method base long.wav | grep -o "${sentences[2]}" |
  wc -l)" 40
