#!/usr/bin/env bash
# AN4: train a model, take its word and phone error rates, then enrol each test speaker.
# The corpus holds etc/an4_{train,test}.transcription, etc/an4.dic and the audio, in any release's form.
# The phone errors are a phone loop's, against aligned pronunciations.
source "$(dirname "$0")/../../recipes/stages.sh"
context=mono
offer context 'mono|tri' 'mono|tri' "of the model to train (default: $context)"
parse_options "$@"
own_model=$work/models/an4.model

stage 0 "prepare data"      prepare_data
stage 1 "prepare language"  prepare_language
stage 2 "train"             train_speaker_independent --context "$context"
stage 3 "standard test"     test_words_and_phones
stage 4 "enrol speakers"    enroll_speakers
stage 5 "decode"            decode_speakers
stage 6 "score and report"  compare_methods
