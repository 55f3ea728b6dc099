#!/usr/bin/env bash
# From phone strings through counts, smoothing and C to corrected and scored words.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
command -v fstcompile >/dev/null || skip "libfst-tools is absent"

# A simulated speaker who says T for K, and drops S.
for take in 1 2 3 4 5 6; do
  printf '%s\n' "a$take K AE T SIL K IY" "b$take S IY P AE T" "c$take P IY K AE S AE P"
done >intended.txt
sed 's/ K/ T/g; s/ S / /g' intended.txt >heard.txt
printf '%s\n' '<eps> 0' 'SIL 1' 'AE 2' 'IY 3' 'K 4' 'P 5' 'S 6' 'T 7' >phones.txt
printf '%s\n' '<eps> 0' 'CAP 1' 'PAP 2' 'SEAT 3' >words.txt
fstcompile --isymbols=phones.txt --osymbols=words.txt --keep_isymbols --keep_osymbols - DG.fst <<END
0 0 SIL <eps>
0 1 K CAP 1.5
0 1 P PAP 1
1 2 AE <eps>
2 0 P <eps>
0 3 S SEAT 1
3 4 IY <eps>
4 0 T <eps>
0
END
printf '%s\n' 'one T AE P sil IY T' 'two P AE P' 'three' >new.txt
printf '%s\n' 'one Cap, seat!' 'two pap' 'three' >reference.txt

meant confusion si intended.txt intended.txt --phones phones.txt --out si.txt
habits=$(meant confusion count intended.txt heard.txt --si si.txt --out counts.txt 2>&1)
expect_contains "$habits" "K is heard as T (18 of 18 times)"
expect_contains "$(<counts.txt)" "pair S <eps> 12"
meant confusion smooth counts.txt --si si.txt --out model.txt
meant confusion transducer model.txt --out C.fst
meant confusion metamodel intended.txt heard.txt --si si.txt --out M.fst
for c in C.fst M.fst; do
  meant correct --confusions $c --graph DG.fst new.txt >corrected.txt
  expect_equal "$(meant score reference.txt corrected.txt)" "%WER 0.00 [ 0 / 3, 0 ins, 0 del, 0 sub ]"
done

# OpenFst's programs take C, and find the same words.
printf '%s\n' '0 1 T' '1 2 AE' '2 3 P' '3 4 IY' '4 5 T' 5 |
  fstcompile --acceptor --isymbols=phones.txt --keep_isymbols - heard.fst
words=$(fstcompose heard.fst C.fst | fstarcsort --sort_type=olabel | fstcompose - DG.fst |
  fstshortestpath | fsttopsort | fstprint | awk 'NF > 3 && $4 != "<eps>" { print $4 }' | xargs)
expect_equal "$words" "CAP SEAT"

# The SI matrix alone knows nothing of this speaker.
meant confusion smooth counts.txt --si si.txt --si-weight 1 --no-events --out usual.txt
meant confusion transducer usual.txt --out U.fst
expect_contains "$(meant correct --confusions U.fst --graph DG.fst new.txt)" "one PAP"

# In a lattice the acoustic costs count, and the graph costs do not.
printf '%s\n' 'x ' '0 1 7 0,30,1_1' '0 1 5 99,0,1_1' '1 2 2' '2 3 5' 3 '' >lattices.txt
lattice() { meant correct --confusions C.fst --graph DG.fst --lattice-phones phones.txt "$@"; }
expect_equal "$(lattice lattices.txt --acoustic-scale 1)" "x PAP"
sed -i 's/99,0,/0,60,/' lattices.txt
expect_equal "$(lattice lattices.txt --acoustic-scale 1)" "x CAP"

echo 'one CAP CAP SEAT' >partial.txt
expect_equal "$(meant score --per-utterance reference.txt partial.txt 2>notes.txt | sed -n '2p;$p')" \
  "two %WER 100.00 [ 1 / 1, 0 ins, 1 del, 0 sub ]
%WER 66.67 [ 2 / 3, 1 ins, 1 del, 0 sub ]"
expect_contains "$(<notes.txt)" "partial.txt lacks 2 utterances (two, three)"

echo 'one T ZH' >strange.txt
expect_failure 1 'strange.txt:1: "ZH" is not among the heard phones' \
  meant correct --confusions C.fst --graph DG.fst strange.txt
expect_failure 1 'expected "meant-confusion-model 1"' meant confusion transducer counts.txt --out X
meant confusion smooth counts.txt --no-base-smoothing --out raw.txt
meant confusion transducer raw.txt --out R.fst
echo 'one AE AE' >impossible.txt
expect_failure 1 'no words could have been heard as "one"' \
  meant correct --confusions R.fst --graph DG.fst impossible.txt
: >empty.txt
expect_failure 1 "empty.txt: there is no utterance" \
  meant correct --confusions C.fst --graph DG.fst empty.txt
