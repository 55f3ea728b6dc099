#!/usr/bin/env bash
# UASpeech: train on the controls' blocks 1 and 3, enrol from each dysarthric speaker's, test on block 2.
# The corpus holds audio/[original/][control/]SPEAKER/*.wav and mlf/SPEAKER/SPEAKER_word.mlf.
# Every microphone trains, but each utterance enrols or tests once, so that no test counts it twice.
source "$(dirname "$0")/../../recipes/stages.sh"
microphone=5
offer microphone N '[1-8]' "to enrol and test with, where it has the word (default: $microphone)"
parse_options "$@"
own_model=$work/models/uaspeech.model

stage 0 "prepare data"      prepare_data "$microphone"
stage 1 "prepare language"  prepare_language
stage 2 "train"             train_speaker_independent --context tri
stage 3 "enrol speakers"    enroll_speakers
stage 4 "decode"            decode_speakers
stage 5 "score and report"  compare_methods
