#!/usr/bin/env bash
# Nemours, as in the paper: enrol from 34 sentences, test on 40, with a bigram of them all.
# The corpus holds SPEECH/SENT/SPEAKER/{WAV,SEG,TXT}/. For the paper's acoustic model, run
# egs/wsjcam0 first and give its model with --model and BEEP with --lexicon.
# Like the paper, it corrects a word recogniser's phones; --hearing default takes the phone loop's.
source "$(dirname "$0")/../../recipes/stages.sh"
hearing=paper
offer hearing 'paper|default' 'paper|default' \
  "correct the word recogniser's string, or what meant would (default: $hearing)"
parse_options "$@"
[[ $hearing != paper ]] || enroll_options+=(--heard-from words --without lattice)

stage 0 "prepare data"      prepare_data
stage 1 "prepare language"  prepare_language
stage 2 "enrol speakers"    enroll_speakers
stage 3 "decode"            decode_speakers
stage 4 "score and report"  compare_methods
