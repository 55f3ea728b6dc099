#!/usr/bin/env bash
# egs/front-ends, on a tree in AN4's layout with a man's and a woman's Flite voice.
source "$(dirname "$0")/support.sh"

put corpus/etc/an4.dic 'ARE AA R' 'YES Y EH S' 'E IY' 'O OW' 'TWO T UW'
# usage: say SET SPEAKER VOICE NAME WORDS
say() {
  mkdir -p "corpus/wav/$2"
  flite -voice "$3" -t "${5,,}" -o "corpus/wav/$2/$4-$2-b.wav"
  echo "<s> $5 </s> ($4-$2-b)" >>"corpus/etc/an4_$1.transcription"
}
for speaker in mkal:kal16 fslt:slt; do
  say train "${speaker%:*}" "${speaker#*:}" an1 "ARE YES E O TWO"
  say train "${speaker%:*}" "${speaker#*:}" an2 "TWO O YES ARE E"
  say test "${speaker%:*}2" "${speaker#*:}" an3 "YES TWO"
  say test "${speaker%:*}2" "${speaker#*:}" an4 "O ARE E"
done
mkdir kaldi
echo "u $PWD/corpus/wav/mkal/an1-mkal-b.wav" >kaldi/wav.scp
meant features --front-end plp --data kaldi | awk 'NR == 9 { $3 = sprintf("%.6f", $3 + 0.5) } 1' >kaldi/plp.txt.ark

"$root/egs/front-ends/run.sh" --corpus corpus --work "my work" --front-ends plp --epochs 1 --interop kaldi \
  >said 2>&1 || fail "egs/front-ends failed: $(<said)"
expect_contains "$(<"my work/results/kaldi.csv")" 5.0e-01
# Five words from each sex, under eight models; and five vowels, under six classifiers.
expect_equal "$(awk -F , 'NR > 1 { print $1, $5, $6 }' <"my work/results.csv" | sort | uniq -c | xargs)" \
  "6 vowels men 5 6 vowels women 5 8 words both 10 8 words men 5 8 words women 5"
expect_contains "$(<"my work/report.html")" "<svg"
