#!/usr/bin/env bash
# LibriSpeech: train the default English models, then compare the methods on held-out readers.
# The corpus is any folder that holds READER/CHAPTER/*.trans.txt with the audio beside it.
source "$(dirname "$0")/../../recipes/stages.sh"
hybrid_epochs=30
offer hybrid-epochs N "$count_pattern" "epochs of the networks' training (default: $hybrid_epochs)"
parse_options "$@"
own_model=$work/models/english-16k.model

train_gmm() { train_model "$work/models/gmm-$1k.model" --context tri --sample-rate "${1}000"; }
train_network() {
  need "$work/models/gmm-$1k.model"
  train_model "$work/models/english-$1k.model" \
    --gmm-from "$work/models/gmm-$1k.model" --hybrid-epochs "$hybrid_epochs"
}

stage 0 "prepare data"      prepare_data
stage 1 "prepare language"  prepare_language
stage 2 "train GMMs"        unless_model_given in_parallel train_gmm 16 8
stage 3 "train networks"    unless_model_given distribute train_network 16 8
stage 4 "enrol speakers"    enroll_speakers
stage 5 "decode"            decode_speakers
stage 6 "score and report"  compare_methods
