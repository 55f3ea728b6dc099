#!/usr/bin/env bash
# Nemours: words from SEG or TXT, the control speaker, the paper's split, groups and way of hearing.
source "$(dirname "$0")/support.sh"
use_tiny_model
sent=corpus/SPEECH/SENT

# usage: sentence SPEAKER NUMBER SEG|TXT NOUN NOUN
sentence() {
  speak "$sent/$1/WAV/$1$2.WAV" "the $4 is chasing the $5"
  speak "$sent/$1/WAV/JP$1$2.WAV" "yes"
  speak "$sent/$1/WAV/JP$2.WAV" "yes"
  if [[ $3 == TXT ]]; then
    put "$sent/$1/TXT/$1$2.TXT" "The $4 is chasing the $5."$'\r'
  else
    put "$sent/$1/SEG/$1$2.SEG" "THE 0 200000" "dh1 0 90000" "ax1 90000 200000" "IS 600000 800000" \
      "${4^^} 200000 600000" "CHASING 800000 1300000" "THE 1300000 1400000" "${5^^} 1400000 1900000"
    put "$sent/$1/SEG/JP$1$2.SEG" "YES 0 200000"
  fi
}
sentence BB 2 SEG cat dog
sentence BB 10 SEG bat dog
sentence BB 34 TXT cat bat
sentence BB 35 SEG dog bat
sentence BB 39 SEG dog cat
sentence RK 1 TXT cat dog
sentence RK 74 TXT dog cat
speak $sent/RK/WAV/RK3.WAV "no"

recipe nemours corpus work
expect_listing work enroll "BB BB2.WAV THE CAT IS CHASING THE DOG" "BB BB10.WAV THE BAT IS CHASING THE DOG" \
  "BB BB34.WAV THE CAT IS CHASING THE BAT" "RK RK1.WAV THE CAT IS CHASING THE DOG"
expect_listing work test "BB BB35.WAV THE DOG IS CHASING THE BAT" "BB BB39.WAV THE DOG IS CHASING THE CAT" \
  "RK RK74.WAV THE DOG IS CHASING THE CAT"
expect_contains "$(<work/log/0-prepare-data.log)" "RK3.WAV has no transcript; skipped"
expect_contains "$(<work/log/0-prepare-data.log)" "4 from SEG files, 3 from TXT files"
expect_contains "$(<work/log/2-enrol-speakers.log)" "--heard-from words --without lattice"
expect_equal "$(<work/results/groups)" $'BB high\nRK low'
expect_contains "$(<work/report.html)" "has seen the test text: 3 of the 3"
expect_results work BB:3 RK:1
expect_same_in_other_case nemours corpus work lower
