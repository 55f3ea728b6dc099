#!/usr/bin/env bash
# TORGO: train on the control speakers, enrol each dysarthric speaker, compare the methods.
# The corpus holds [GROUP/]SPEAKER/Session*/{prompts,wav_arrayMic,wav_headMic}/.
# Every microphone trains, but each utterance enrols or tests once, so that no test counts it twice.
# The low group is F01, M01, M02, M04 and M05.
source "$(dirname "$0")/../../recipes/stages.sh"
parse_options "$@"
own_model=$work/models/torgo.model

stage 0 "prepare data"      prepare_data
stage 1 "prepare language"  prepare_language
stage 2 "train"             train_speaker_independent --context tri
stage 3 "enrol speakers"    enroll_speakers
stage 4 "decode"            decode_speakers
stage 5 "score and report"  compare_methods
