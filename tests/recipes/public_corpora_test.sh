#!/usr/bin/env bash
# The layouts of the public corpora's full releases, and the models that two of them train.
source "$(dirname "$0")/support.sh"
texts=("the cat is chasing the dog" "the dog is washing the cat")

# LibriSpeech: the ninth reader in C-locale order is held out, and so is a development subset.
for reader in 1 10 100 11 2 20 3 4 5 6 dev-clean/7; do
  [[ $reader == */* ]] || reader=train-clean-100/$reader
  for n in 0 1; do
    speak "libri/$reader/9/${reader#*/}-9-000$n.flac" "${texts[n]}" -t flac
    echo "${reader#*/}-9-000$n ${texts[n]^^}" >>"libri/$reader/9/${reader#*/}-9.trans.txt"
  done
done
recipe librispeech libri all --stop-stage 0
expect_equal "$(cut -d ' ' -f 1 all/data/speakers | sort | xargs)" "5 7"
expect_equal "$(cut -d ' ' -f 2 all/data/train/utt2spk | uniq | xargs)" "1 10 100 11 2 20 3 4 6"
rm -r libri/dev-clean libri/train-clean-100/{1?*,20,[3-6]}
recipe librispeech libri two --hybrid-epochs 1
expect_results two 2:1
expect_contains "$(<two/log/3-train-networks.log)" "gmm-8k.model --hybrid-epochs 1"
expect_contains "$(<two/results/about)" "vocabulary is closed"
recipe librispeech libri given --model two/models/english-8k.model
[[ ! -e given/models ]] || fail "it trained, though --model was given"

# AN4, as bare big-endian samples.
for id in an4_clstk/fash/an{1,2}-fash-b an4test_clstk/mdms2/cen{1,2}-mdms2-b; do
  speak "an4/wav/$id.raw" "yes no go" -t s16 -B
done
put an4/etc/an4_train.transcription "<s> YES NO GO </s> (an"{1,2}"-fash-b)"
put an4/etc/an4_test.transcription "YES NO GO (cen"{1,2}"-mdms2-b)"
put an4/etc/an4.dic "GO G OW" "NO N OW" "YES Y EH S"
recipe an4 an4 census
cmp <(sox census/local/an1-fash-b.wav -t s16 -) <(sox spoken/yes_no_go.wav -t s16 -)
expect_listing census train "FASH AN"{1,2}"-FASH-B.WAV YES NO GO"
grep -Eq '^measure .*word error rate .*: 0.00% \[ 0 / 6,' census/results/about
grep -Eq '^measure .*phone error rate .*: [0-9.]+% \[ [0-9]+ / 14,' census/results/about
expect_results census mdms2:1

for take in 0 1 2 3 10; do speak "fsdd/recordings/7_theo_$take.wav" seven; done
speak fsdd/recordings/0_theo_1.wav zero
recipe fsdd fsdd digits --stop-stage 1
expect_listing digits enroll "THEO "{"7_THEO_0.WAV SEVEN","0_THEO_1.WAV ZERO","7_THEO_1.WAV SEVEN"}
expect_listing digits test "THEO 7_THEO_"{2,3,10}".WAV SEVEN"
expect_equal "$(grep -c $'^-1.00000\t<s> ' digits/lang/lm.arpa)" 10

for id in 000030012 000030024 000010011; do speak "ocean/WAVE/SPEAKER${id:1:4}/$id.WAV" yes; done
put ocean/test/text $'000030012\tYES' $'000030024\tNO'
put ocean/test/utt2spk "000030012 0003" "000030024 0003"
put ocean/train/text $'000010011\tBEARISH'
put ocean/resource/lexicon.txt $'YES\tY EH1 S' $'NO\tN OW0'
recipe speechocean762 ocean learners --stop-stage 1
expect_listing learners enroll "0003 000030012.WAV YES"
expect_listing learners test "0003 000030024.WAV NO"
expect_equal "$(<learners/lang/words.txt)" BEARISH

# A given bigram that has "<s> NO" but not "NO </s>".
echo "no yes" >phrase
meant lm --text phrase --out given.arpa 2>/dev/null
gzip given.arpa
recipe speechocean762 ocean learners --stop-stage 1 --lm given.arpa.gz
expect_contains "$(<learners/lang/about)" "lists 1 of the test's 2 word pairs."
