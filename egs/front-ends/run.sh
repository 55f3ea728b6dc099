#!/usr/bin/env bash
# Front ends and models compared (Gavat and Dumitru), on AN4: MFCC, PLP and LPC with monophones,
# triphones and the hybrid, trained on men, on women and on both; and vowels by MLP and by HMM.
# The corpus holds etc/an4_{train,test}.transcription, etc/an4.dic and the audio, in any release's form.
source "$(dirname "$0")/../../recipes/stages.sh"
source "$root/egs/front-ends/local/stages.sh"
source "$root/egs/front-ends/local/results.sh"

front_ends=mfcc,plp,lpc epochs=3 interop=$root/../shared/interop
offer_only_basics
offer front-ends NAME,... '(mfcc|plp|lpc)(,(mfcc|plp|lpc))*' "to compare (default: $front_ends)"
offer epochs N "$count_pattern" "of the hybrid's network (default: $epochs)"
offer interop DIR '.+' "wav.scp and Kaldi's plp.txt.ark for it (default: ../shared/interop, if there)"
parse_options "$@"

stage 0 "prepare data"        prepare_sexes
stage 1 "prepare language"    prepare_language
stage 2 "compare with Kaldi"  compare_with_kaldi
stage 3 "train and decode"    for_each_system train_and_decode
stage 4 "hybrids"             for_each_front_end train_and_decode_hybrid
stage 5 "vowels"              classify_vowels
stage 6 "score and report"    report_front_ends
