#!/usr/bin/env bash
source "$(dirname "$0")/../../../recipes/preparation.sh"

say title TIMIT
say credit "TIMIT: Garofolo et al., Linguistic Data Consortium, LDC93S1. Phone classes: Lee and Hon, 1989."
say note "Each \"word\" here is a phone, in one of 39 classes. Closures are scored as one class, CL." \
  "Pauses are not scored, so the rates differ from those that count them."
say lexicon "$FOLDER/classes.txt"
say training-lexicon "$FOLDER/phones.txt"
read_layout
