#!/usr/bin/env bash
# speechocean762: learners of English whose first language is Mandarin, with the default model.
# The corpus holds test/{text,utt2spk} and WAVE/, and perhaps train/ and resource/lexicon.txt.
source "$(dirname "$0")/../../recipes/stages.sh"
parse_options "$@"

stage 0 "prepare data"      prepare_data
stage 1 "prepare language"  prepare_language
stage 2 "enrol speakers"    enroll_speakers
stage 3 "decode"            decode_speakers
stage 4 "score and report"  compare_methods
