#!/usr/bin/env bash
# WSJCAM0: train the paper's model, WORK/models/wsjcam0.model, and try it on the development speakers.
# The corpus holds si_tr/ and si_dt/, with .wv1 audio and .dot transcripts. Give BEEP with --lexicon,
# or put beep-1.0 in the corpus. The audio needs FFmpeg.
# The model is of monophones, with a budget of 8 Gaussians a state.
source "$(dirname "$0")/../../recipes/stages.sh"
package_sets=(formats)
parse_options "$@"
own_model=$work/models/wsjcam0.model

# Eight Gaussians for each of the three states of each phone, silence included.
train_paper_model() {
  local phones
  need "$work/lang/lexicon.txt"
  phones=$(awk -f "$egs/local/count_phones.awk" <"$work/lang/lexicon.txt")
  train_model "$own_model" --context mono --front-end paper --gaussians $((8 * 3 * phones))
}

stage 0 "prepare data"      prepare_data "$lexicon"
stage 1 "prepare language"  prepare_language
stage 2 "train"             unless_model_given train_paper_model
stage 3 "enrol speakers"    enroll_speakers
stage 4 "decode"            decode_speakers
stage 5 "score and report"  compare_methods
