#!/usr/bin/env bash
# TIMIT, as phone recognition: train on 48 phones and score on 39, on the core test, without and
# with enrolment. The corpus holds {TRAIN,TEST}/DR*/SPEAKER/SENTENCE.{WAV,PHN}.
# Pauses are not scored, so the rates differ from those that count them.
source "$(dirname "$0")/../../recipes/stages.sh"
parse_options "$@"
own_model=$work/models/timit.model

stage 0 "prepare data"      prepare_data
stage 1 "prepare language"  prepare_language
stage 2 "train"             train_speaker_independent --context tri
stage 3 "standard test"     test_with_bigram "phone error rate"
stage 4 "enrol speakers"    enroll_speakers
stage 5 "decode"            decode_speakers
stage 6 "score and report"  compare_methods
