#!/usr/bin/env bash
# Captions: the phone recognisers of Karjalainen and others (1997), on LibriSpeech. It compares
# speaker-dependent, clustered and independent models, alone and voting, at two bandwidths.
# The corpus is any folder that holds READER/CHAPTER/*.trans.txt with the audio beside it.
source "$(dirname "$0")/../../recipes/stages.sh"
source "$root/egs/captions/local/stages.sh"
parse_options "$@"

stage 0 "prepare data"       prepare_readers
stage 1 "filter audio"       filter_audio
stage 2 "train GMMs"         train_gmms
stage 3 "train recognisers"  train_dependent_and_independent
stage 4 "cluster speakers"   train_clusters
stage 5 "caption"            caption_tests
stage 6 "score and report"   compare_recognisers
