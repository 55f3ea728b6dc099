#!/usr/bin/env bash
# The vowel keypad's recipe from end to end on a made-up TIMIT, and its split of LibriSpeech.
source "$(dirname "$0")/support.sh"

run() { "$root/egs/vowel-keypad/run.sh" "$@" >said 2>&1 || fail "the recipe failed: $(<said)"; }

# usage: sentence PATH TEXT ROUNDS      of seven tones that stand for the vowels
sentence() {
  put "corpus/$1.TXT" "0 16000 $2"
  awk -v rounds="$3" -v seed=${#2} -v labels="corpus/$1.PHN" 'BEGIN {
    srand(seed)
    split("uw ow iy ae ao ey ay", vowels, " ")
    print "; Sample Rate 16000"
    for (i = 0; i < 7 * rounds; i++) {
      print 1920 * i, 1920 * (i + 1), vowels[i % 7 + 1] >labels
      hz = 300 * 1.5 ^ (i % 7) + 10 * rand()
      for (n = 0; n < 1920; n++) print 0, 0.4 * sin(6.2832 * hz * n / 16000) + 0.05 * (rand() - 0.5)
    }
  }' | sox -R -t dat - -t sph -b 16 -e signed "corpus/$1.WAV"
}
sentence TRAIN/DR1/FCJF0/SA1 "Not this one." 1
sentence TRAIN/DR1/FCJF0/SI648 "The dog is washing." 4
sentence TRAIN/DR2/MARC0/SX18 "A cat has measles." 4
sentence TEST/DR1/MDAB0/SI1039 "The cat is Bob's." 18
sentence TEST/DR1/MREB0/SX49 "Bob's dog has a cat." 18

run --corpus corpus --work work --takes 8 --sentences 1
figure() { sed -n "s/^$1,//p" work/results.csv; }
expect_equal "$(cut -d ' ' -f 1 work/data/train/text | xargs)" "FCJF0-SI648 MARC0-SX18"
expect_equal "$(figure 'accuracy,discriminative,all')" 100.0
expect_equal "$(figure 'choice,unmerged own,mean sounds')" 7.0
expect_equal "$(figure 'choice,merged-1 own,mean sounds')" 5.0
expect_equal "$(figure 'choice,merged-3 own,mean sounds')" 4.0
expect_equal "$(figure 'choice,.*,merged pairs chosen' | sort -u)" 0
expect_equal "$(figure 'typing,unmerged adapted,characters')" 16
expect_equal "$(figure 'typing,unmerged adapted,sounds a character')" 2.00
expect_equal "$(figure 'typing,.*,character errors words' | xargs)" "0.0 0.0 0.0 0.0 0.0 0.0"
expect_contains "$(<work/report.html)" simulated
expect_contains "$(<work/results/keypad.svg)" '>space</text>'

for reader in 11 12 13 14 15; do
  put "readers/$reader/1/$reader-1.trans.txt" "$reader-1-0000 YES"
  cp corpus/TRAIN/DR1/FCJF0/SA1.WAV "readers/$reader/1/$reader-1-0000.wav"
done
run --corpus readers --work split --stop-stage 0
expect_equal "$(cut -d ' ' -f 2 split/data/standard/utt2spk | xargs)" "11 15"
expect_equal "$(cut -d ' ' -f 2 split/data/train/utt2spk | xargs)" "12 13 14"
expect_failure 2 "there is no option --lambdas" "$root/egs/vowel-keypad/run.sh" --corpus readers --lambdas 0
