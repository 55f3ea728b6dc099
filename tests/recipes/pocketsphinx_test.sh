#!/usr/bin/env bash
# PocketSphinx itself, on one simulated speaker.
source "$(dirname "$0")/support.sh"
command -v pocketsphinx_batch >/dev/null || skip "pocketsphinx is absent"

task="my tasks/pets" n=0
for part in enroll enroll test; do
  speak "$task/kal/$part/take $((++n)).wav" "the cat is chasing the dog"
  echo "u$n take $n.wav" >>"$task/kal/$part/wav.scp"
  echo "u$n THE CAT IS CHASING THE DOG" >>"$task/kal/$part/text"
done
put "$task/lexicon.txt" 'THE DH AH' 'CAT K AE T' 'IS IH Z' 'CHASING CH EY S IH NG' 'DOG D AO G'
put ./sentences.txt 'THE CAT IS CHASING THE DOG' 'THE DOG IS CHASING THE CAT'
meant lm --text sentences.txt --out "$task/lm.arpa"

run() { "$root/egs/pocketsphinx/run.sh" --corpus "my tasks" --work work "$@"; }
run >said
expect_equal "$(wc -l <work/results.csv)" 11
expect_equal "$(grep ',speaker,6,' work/results.csv)" "pets,kal,sentences,speaker,6,0,0.00
pets,kal,lattices,speaker,6,0,0.00"
expect_contains "$(<said)" identity
expect_contains "$(<work/report.html)" "Correcting PocketSphinx"

# The best path of each lattice is the sentence that PocketSphinx wrote.
own() { meant correct --profile work/exp/pets/kal/lattices/profile --method own "$@"; }
expect_equal "$(own work/heard/pets/kal/test/lattices)" "$(own work/heard/pets/kal/test/words.trn)"

# Another build of meant does not repeat the recognition.
MEANT=$(type -P true) run --stop-stage 0
expect_contains "$(<work/log/0-recognise.log)" "up to date: heard/pets/kal/test"
expect_failure 1 "holds no TASK/SPEAKER/enroll for --tasks cars" run --tasks cars
