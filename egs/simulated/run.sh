#!/usr/bin/env bash
# Simulated speakers: Flite voices with planted habits, saying "the X is Y the Z". With no --corpus
# it makes eight. A corpus holds lexicon.txt, lm.arpa and SPEAKER/{enroll,test}/ data directories,
# or only SPEAKER/*.ogg, with the rest in --transcripts.
# With --language ro, fi or ms it makes four, from eSpeak NG's voices, with a frame of four words.
# The eight are a mild and a severe speaker from each of four voices, and no evidence about people.
source "$(dirname "$0")/../../recipes/stages.sh"
source "$root/egs/simulated/local/make_corpus.sh"
needs_corpus=false transcripts='' seed=1 enroll_sentences=34 test_sentences=40
offer transcripts DIR '.+' 'for a corpus of audio alone (default: CORPUS/../../tasks/simulated)'
offer seed N "0|$count_pattern" "of the speakers to make (default: $seed)"
offer enroll-sentences N "$count_pattern" "to make for each speaker (default: $enroll_sentences)"
offer test-sentences N "$count_pattern" "to make for each speaker (default: $test_sentences)"
parse_options "$@"
[[ -n $corpus ]] || corpus=$work/corpus package_sets=(voices)

stage 0 "make speakers"     make_corpus
stage 1 "prepare data"      prepare_data "$transcripts"
stage 2 "prepare language"  prepare_language
stage 3 "enrol speakers"    enroll_speakers
stage 4 "decode"            decode_speakers
stage 5 "score and report"  compare_methods
