#!/usr/bin/env bash
# The files of `meant graph`, in OpenFst's own tools.
source "$(dirname "$0")/../support/cli.sh"

printf '%s\n' 'TO T UW' 'TWO T UW' 'TOOL T UW L' 'A AH' 'A EY' >lexicon.txt
cat >lm.arpa <<'END'
\data\
ngram 1=7
ngram 2=3

\1-grams:
-99 <s> -0.5
-1 </s>
-1 TO -0.25
-1.5 TWO
-2 TOOL
-1 A -0.125
-3 UNLISTED

\2-grams:
-0.25 <s> TO
-0.5 TO A
-0.75 A TOOL

\end\
END
expect_contains "$(meant graph --lexicon lexicon.txt --lm lm.arpa --out 'a b' 2>&1)" \
  'left out 1 of 10 n-grams'
cd 'a b' || exit

fstsymbols --save_isymbols=phones.txt DG.fst >/dev/null
fstcompose D.fst G.fst composed.fst
printf '%s\n' T UW SIL EY T UW L | awk '{ print NR - 1, NR, $1 } END { print NR }' |
  fstcompile --acceptor --isymbols=phones.txt >heard.fst
for graph in DG.fst composed.fst; do
  fstcompose heard.fst $graph | fstshortestpath | fsttopsort | fstprint >best.txt
  expect_equal "$(awk 'NF > 3 && $4 != "<eps>" { printf "%s ", $4 }' best.txt)" 'TO A TOOL '
  # (0.25 + 0.5 + 0.75 + 1) ln 10 for the words, and 5 ln 2 for the choices about silence.
  expect_near "$(awk 'NF == 2 || NF == 5 { sum += $NF } END { print sum }' best.txt)" 9.2222 0.001
done
expect_contains "$(fstdraw DG.fst)" 'L:TOOL'
expect_contains "$(fstinfo DG.fst | tr -s ' ')" 'input label sorted y'

echo 'OTHER AH DH ER' >other.txt
expect_failure 1 'allows no sentence' meant graph --lexicon other.txt --lm ../lm.arpa --out none
[[ ! -e none ]] || fail "a refused run left files"
