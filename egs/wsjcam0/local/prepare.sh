#!/usr/bin/env bash
# usage: prepare.sh CORPUS FOLDER [LEXICON]
source "$(dirname "$0")/../../../recipes/preparation.sh"

say title WSJCAM0
say credit "WSJCAM0: Robinson, Fransen, Pye, Foote and Renals, ICASSP 1995."
say note "These speakers have typical speech."
beep=$(find -L "$CORPUS" -type f -iregex '.*/beep\(-[0-9.]*\|\.dict?\|\.txt\)?' | sort | sed -n '$p')
say lexicon "$beep"
[[ -n $beep || -n ${3-} ]] ||
  say note "BEEP was not found, so the pronunciations are CMUdict's American ones, unlike the paper's."
say bigram train
say vocabulary closed
read_layout
