#!/usr/bin/env bash
source "$(dirname "$0")/../../../recipes/preparation.sh"

say title Nemours
say credit "Nemours Database of Dysarthric Speech: Menéndez-Pidal, Polikoff, Peters, Leonzio and" \
  "Bunnell, ICSLP 1996."
say note "Sentences 38 to 74 repeat 1 to 37 with the nouns swapped, so enrolment and test share words."
say bigram enroll test
read_layout
