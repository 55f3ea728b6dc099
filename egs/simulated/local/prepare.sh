#!/usr/bin/env bash
# usage: prepare.sh CORPUS FOLDER [TRANSCRIPTS]
source "$(dirname "$0")/../../../recipes/preparation.sh"

export AUDIO=$CORPUS
if [[ ! -f $CORPUS/lm.arpa || -n ${3-} ]]; then
  CORPUS=$(realpath -m -- "${3:-$CORPUS/../../tasks/simulated}")
  [[ -f $CORPUS/lm.arpa ]] ||
    die "neither $AUDIO nor $CORPUS holds lm.arpa and transcripts; give their folder with --transcripts"
fi

say title "Simulated speakers"
say note "The speech is simulated: synthetic voices with planted habits of mispronunciation." \
  "It is no evidence about people with dysarthria."
say lm "$CORPUS/lm.arpa"
if [[ -f $CORPUS/phonemes.txt ]]; then
  say credit "Voices and pronunciations: eSpeak NG."
  say lm-note "The bigram knows the frame of the sentences and every word of the test."
else
  say credit "Voices: Flite, Carnegie Mellon University. Pronunciations: CMUdict."
  say lexicon "$CORPUS/lexicon.txt"
  say lm-note "The bigram knows the frame \"the X is Y the Z\" and every word of the test."
fi
read_layout
