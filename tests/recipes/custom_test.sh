#!/usr/bin/env bash
# A user's own recordings, with odd names, typed transcripts and a damaged file.
source "$(dirname "$0")/support.sh"
use_tiny_model
corpus="José's \"corpus\" \$x" work="my wörk's \\n *"
anna=$corpus/$'Zoe\xcc\x88 <b>x' other="$corpus/=1+1"

for n in 1 2 3 4 5 6; do speak "$anna/take $n.wav" "the cat is chasing the dog"; done
printf '\xef\xbb\xbfThe cat is\r\nchasing the dog.' >"$anna/take 1.txt"
printf 'The cat is chasing the dog!' | iconv -t UTF-16 >"$anna/take 2.txt"
printf '\x93The cat is chasing the dog\x94' >"$anna/take 3.lab"
printf 'the cat is chasing the dog' | iconv -t UTF-16LE >"$anna/take 4.txt"
put "$anna/take 5.txt" "the cat is chasing the dog"
put "$anna/take 6.txt" "the cat is chasing the dog"
truncate -s 2000 "$anna/take 6.wav"
speak "$anna/untold.wav" yes
speak "$other/a.flac" "the dog is washing the cat" -t flac
put "$other/a.txt" "the dog is washing the cat"
speak "$other/test/"$'a\xc2\xa0b.wav' "the cat is washing the zorblat"
put "$other/test/"$'a\xc2\xa0b.txt' "the cat is washing the zorblat"

recipe custom "$corpus" "$work" --sizes 2,3
expect_equal "$(cut -d ' ' -f 2- "$work"/data/by-speaker/Zoe*/enroll-3/text)" \
  $'The cat is chasing the dog.\n“The cat is chasing the dog”\nthe cat is chasing the dog'
expect_equal "$(cut -d ' ' -f 2- "$work"/results/Zoe*/reference)" \
  $'The cat is chasing the dog!\nthe cat is chasing the dog'
expect_contains "$(<"$work/log/0-prepare-data.log")" "untold.wav has no transcript; skipped"
expect_contains "$(<"$work/log/3-decode.log")" "take 6.wav"
expect_contains "$(<"$work/results/about")" "could not be read, and are not scored: 1"
expect_contains "$(cat "$work"/results/Zoe*/3/best.hyp)" "the cat is chasing the dog"
expect_contains "$(cat "$work"/results/_3d1*/reference)" zorblat
expect_equal "$(<"$work/lang/words.txt")" ZORBLAT
expect_equal "$(wc -l <"$work/results.csv")" 16
expect_contains "$(<"$work/report.html")" "&lt;b&gt;x"

put ./chosen "=1+1/a.flac"
AWK=gawk recipe custom "$corpus" listed --test-list chosen --stop-stage 0
expect_equal "$(listing listed test | grep ^=)" "=1+1 A.FLAC THE DOG IS WASHING THE CAT"
expect_equal "$(listing listed test | grep -v ^=)" "$(listing "$work" test | grep -v ^=)"
put ./chosen "nobody/a.wav"
expect_failure 1 '"nobody/a.wav" is not a recording' \
  "$root/egs/custom/run.sh" --corpus "$corpus" --work listed --test-list chosen

# The other layouts that meant reads.
for take in ann/a ann/b ben/1/recording ben/2/recording; do speak "tables/$take.wav" yes; done
put tables/ann/metadata.csv $'file_name;transcription\nb.wav;"No; never"\na.wav;Yes'
put tables/ben/1/phrase.txt one
put tables/ben/2/phrase.txt two
recipe custom tables tabled --stop-stage 0
expect_equal "$(cut -d ' ' -f 2- tabled/data/by-speaker/*/test/text)" $'No; never\ntwo'
expect_no_match "$(<tabled/log/0-prepare-data.log)" 'skipped$'

# Several kinds of transcript at once, and a recording that was converted and kept.
for take in a.wav b.wav c.flac c.wav d.wav; do speak "mixed/cy/$take" yes -t "${take#*.}"; done
put mixed/cy/a.txt one
put mixed/cy/b.lab $'0 2000000 two\n2000000 4000000 more'
put mixed/cy/c.txt three
put mixed/cy/d.wav.txt four
recipe custom mixed sorted --stop-stage 0
expect_equal "$(listing sorted enroll)" $'CY A.WAV ONE\nCY C.FLAC THREE'
expect_equal "$(listing sorted test)" $'CY B.WAV TWO MORE\nCY D.WAV FOUR'
expect_contains "$(<sorted/log/0-prepare-data.log)" "c.wav shares its transcript"
