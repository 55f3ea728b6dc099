#!/usr/bin/env bash
# The whole method from audio, one step at a time, on a simulated speaker.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"
command -v fstcompose >/dev/null || skip "libfst-tools is absent"

make_speaker --voice rms --severity severe --enroll 16 --test 6
words=(--lexicon lexicon.txt --lm lm.arpa)
meant enroll --data s/enroll "${words[@]}" "${quickly[@]}" --out s.profile 2>/dev/null
meant export --profile s.profile --out parts 2>/dev/null
expect_equal "$(stat -c %a parts/* | sort -u)" 600

# The intended phones are the lexicon's, and words and phones share their times.
meant align --data s/enroll --lexicon lexicon.txt >intended.txt 2>/dev/null
spelt=$(awk 'NR == FNR { word = $1; $1 = ""; way[word] = way[word] "|" $0; next }
  { line = $1; for (i = 2; i <= NF; ++i) line = line "(" substr(way[$i], 2) ")"; print line }' \
  lexicon.txt s/enroll/text)
expect_equal "$(grep -cxE "$spelt" intended.txt)" 16
meant align --data s/enroll --profile s.profile --format ctm >words.ctm 2>/dev/null
meant align --data s/enroll --profile s.profile --format phone-ctm >phones.ctm 2>/dev/null
expect_equal "$(cut -d' ' -f5 words.ctm | xargs)" "$(cut -d' ' -f2- s/enroll/text | xargs)"
expect_empty "$(awk 'NR == FNR { starts[$1, $3]; next } !(($1, $3) in starts)' phones.ctm words.ctm)"

# Confusions counted from audio undo errors that an identity for C leaves.
meant hear --data s/enroll >heard.txt 2>/dev/null
meant hear --data s/test --lattices lattices >new.txt 2>/dev/null
expect_no_match "$(<heard.txt)" '\bSIL\b'
expect_equal "$(meant hear --data s/enroll --jobs 1 2>/dev/null)" "$(<heard.txt)"
meant confusion count intended.txt heard.txt --si parts/si.txt --out counts.txt 2>/dev/null
for lambda in 0.25 1; do
  meant confusion smooth counts.txt --si parts/si.txt --si-weight $lambda --no-events --out model.txt
  meant confusion transducer model.txt --out C$lambda.fst
done
errors() {
  meant correct --graph parts/DG.fst --confusions "$@" >corrected.txt 2>/dev/null
  word_errors s/test/text corrected.txt
}
usual=$(errors C1.fst new.txt)
own=$(errors C0.25.fst new.txt)
((own < usual)) || fail "$own errors with the speaker's confusions, and $usual without"
from_lattices=$(errors C0.25.fst --lattice-phones lattices/phones.txt lattices/phones.lat)
((from_lattices < usual)) || fail "$from_lattices errors from lattices, and $usual without C"

# The exported files are the profile's: OpenFst and `correct` find the same words in them.
meant hear --profile s.profile --data s/test >adapted.txt 2>/dev/null
meant transcribe --profile s.profile --method wfst --data s/test --heard inside.txt &>/dev/null
expect_equal "$(<adapted.txt)" "$(<inside.txt)"
head -1 adapted.txt >one.txt
awk '{ for (i = 2; i <= NF; ++i) print i - 2, i - 1, $i; print NF - 1 }' one.txt |
  fstcompile --acceptor --isymbols=parts/phones.txt --keep_isymbols - one.fst
fstcompose parts/D.fst parts/G.fst | fstarcsort - composed.fst
best_words() {
  fstcompose one.fst "$1" | fstcompose - "$2" | fstshortestpath | fsttopsort | fstprint |
    awk 'NF > 3 && $4 != "<eps>" { print $4 }' | xargs
}
for c in parts/C.fst parts/C-metamodel.fst; do
  found=$(meant correct --confusions $c --graph parts/DG.fst --beam 50 one.txt 2>/dev/null)
  expect_equal "$(best_words $c parts/DG.fst)" "${found#* }"
  expect_equal "$(best_words $c composed.fst)" "${found#* }"
done
for machine in parts/*.fst; do
  expect_contains "$(fstinfo "$machine")" vector
  expect_contains "$(fstdraw "$machine" | sed -n 1p)" digraph
done
meant confusion smooth parts/counts.txt --si parts/si.txt --out again.txt
meant graph --lexicon parts/lexicon.txt --lm parts/lm.arpa --out graph 2>/dev/null
fstequal graph/G.fst parts/G.fst

# Word lattices hold the words of the grammar.
meant hear --profile s.profile --data s/test --lm lm.arpa --lattices lattices &>/dev/null
the=$(awk 'toupper($1) == "THE" { print $2 }' lattices/words.txt)
expect_equal "$(awk -v the="$the" 'NF == 1 { id = $1 } $3 == the { print id }' lattices/words.lat |
  uniq)" "$(cut -d' ' -f1 s/test/text)"

# A recording that fails is named, and the rest are done.
first=$(find s/test/wav -name '*.wav' | sort | sed -n 1p)
sox -n -r 16000 -b 16 quiet.wav trim 0 1
for step in hear features; do
  expect_failure 1 "skipped 1 of 2 recordings" meant $step absent.wav "$first"
done
expect_equal "$(meant hear quiet.wav --lattices none 2>/dev/null)" quiet
expect_equal "$(errors C1.fst --lattice-phones none/phones.txt none/phones.lat &>/dev/null || true
  cat corrected.txt)" quiet
expect_failure 2 "give --profile or --model" meant hear --model m --profile s.profile "$first"

# A row for every 10 ms.
rows=$((($(soxi -s "$first") - 400) / 160 + 1))
shape() { meant features "$@" "$first" 2>/dev/null | awk 'NR == 2 { n = NF } END { print NR - 1, n }'; }
expect_equal "$(shape --front-end paper --deltas)" "$rows 39"
expect_contains "$(shape --profile s.profile)" "$rows "
