#!/usr/bin/env bash
# What meant writes, other programs read; and what they write, meant reads.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/sentences.sh
source "$root/tests/support/sentences.sh"
command -v sctk >/dev/null || skip "sctk is absent"
command -v fstconvert >/dev/null || skip "libfst-tools is absent"

# Features, through every form and back.
meant features --data takes >plain.ark
# usage: largest_change ARCHIVE
largest_change() {
  paste <(tr -s ' ' '\n' <plain.ark) <(tr -s ' ' '\n' <"$1") |
    awk '{ d = $1 $2 ~ /\[|\]/ ? 999 * ($1 != $2) : $1 - $2; if (d * d > most) most = d * d }
      END { printf "%f\n", sqrt(most) }'
}
for case in text:0 binary:0 htk:0 cm2:0.002 htk-compressed:0.002 cm3:0.5 cm:1; do
  format=${case%:*}
  meant features --convert plain.ark --format "$format" --out "out/$format x" --script list.scp
  meant features --convert scp:list.scp >back.ark
  expect_near "$(largest_change back.ark)" 0 "${case#*:}"
done
meant features --convert "out/htk x"/*.htk | cmp - plain.ark
meant features --data takes --format binary | gzip | meant features --convert ark:- | cmp - plain.ark
head -c 9000 "out/binary x" >cut.ark
expect_failure 1 "cut short" meant features --convert cut.ark --out "out/text x"
cmp plain.ark "out/text x"

# One hypothesis in every format scores alike, and as sclite scores it.
transcribe() { meant transcribe "${language[@]}" --data takes "$@"; }
for format in text trn ctm mlf; do transcribe --format $format >said-$format; done
expect_equal "$(<said-text)" "$(<text)"
printf '%s\n' "OPEN A WINDOW (1)" "I WANT WATER (2)" "PLEASE CALL MY SISTER NOW (3)" >ref.trn
sed -E 's/(.*) \((.)\)/\2 1 s 0 9 \1/' ref.trn >ref.stm
sclite_errors() { sctk sclite "$@" -o rsum stdout 2>/dev/null | awk '$2 == "Sum" { print $11 }'; }
expect_equal "$(sclite_errors -r ref.trn trn -h said-trn trn -i wsj)" 3
expect_equal "$(sclite_errors -r ref.stm stm -h said-ctm ctm)" 3
for format in text trn ctm mlf; do expect_equal "$(word_errors ref.trn said-$format)" 3; done

# Alignments as MLFs give the words back, also as a data directory's transcripts.
align() { meant align --lexicon lexicon.txt "$@"; }
mkdir htk
cp takes/*.wav htk
for format in mlf phone-mlf; do
  align --data takes --format $format >htk/labels.mlf
  expect_equal "$(word_errors text htk/labels.mlf)" 0
  expect_equal "$(align --data htk)" "$(align --data takes)"
done

# A TextGrid's tiers hold what the CTM files do, and last as long as the recording.
align --data takes --format textgrid --out grids
# usage: tier FILE NAME
tier() {
  awk -v name="\"$2\"" '$1 == "name" { on = $3 == name } $1 == "xmin" { start = $3 }
    $1 == "xmax" { end = $3 }
    on && $1 == "text" && gsub(/"/, "") && $3 != "" { printf "2 1 %.2f %.2f %s\n", start, end - start, $3 }' "$1"
}
expect_equal "$(tier grids/2.TextGrid words)" "$(align --data takes --format ctm | grep '^2')"
expect_equal "$(tier grids/2.TextGrid phones)" "$(align --data takes --format phone-ctm | grep '^2')"
expect_near "$(awk '$1 == "xmax" { print $3; exit }' grids/2.TextGrid)" "$(soxi -D takes/2.wav)" 0.0001
transcribe --format textgrid --out grids
expect_equal "$(tier grids/2.TextGrid words)" "$(grep '^2' said-ctm | cut -d' ' -f1-5)"
expect_failure 2 "give --out" transcribe --format textgrid

# D∘G as Kaldi leaves it: phones marked with their place, and the symbol tables beside it.
meant graph "${language[@]}" --out graph 2>/dev/null
align --data takes >phones
meant confusion count phones phones --out counts.txt 2>/dev/null
meant confusion smooth counts.txt --out model.txt
meant confusion transducer model.txt --out C.fst
correct() { meant correct --confusions C.fst --graph "$1" phones; }
fstconvert --fst_type=const graph/DG.fst | gzip >const.fst.gz
fstconvert --fst_type=const --fst_align graph/DG.fst aligned.fst
fstsymbols --save_isymbols=plain.txt --save_osymbols=words.txt graph/DG.fst >/dev/null
fstsymbols --clear_isymbols --clear_osymbols graph/DG.fst LG.fst
expect_failure 1 "put phones.txt beside it" correct LG.fst
awk '{ printf "%s %s\r\n", $1 ($2 > 1 ? "_B" : ""), $2 }' plain.txt >phones.txt
for graph in const.fst.gz aligned.fst LG.fst; do expect_equal "$(correct $graph)" "$(<text)"; done
head -c -9 aligned.fst >cut.fst
expect_failure 1 "damaged" correct cut.fst
sed -i 3d words.txt
expect_failure 1 "is not in words.txt" correct LG.fst
