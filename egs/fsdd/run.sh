#!/usr/bin/env bash
# Free Spoken Digit Dataset: accented speakers in the telephone band, with the default model.
# The corpus holds recordings/DIGIT_SPEAKER_TAKE.wav.
source "$(dirname "$0")/../../recipes/stages.sh"
parse_options "$@"

stage 0 "prepare data"      prepare_data
stage 1 "prepare language"  prepare_language
stage 2 "enrol speakers"    enroll_speakers
stage 3 "decode"            decode_speakers
stage 4 "score and report"  compare_methods
