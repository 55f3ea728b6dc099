#!/usr/bin/env bash
# Trains triphones on a quarter of AN4's training set, and on ten copies of that as other speakers.
# usage: bench/training_growth.sh TASKS
#
# The model's size is fixed, since by default it follows the hours.
source "$(dirname "$0")/common.sh"

task=$tasks/an4

# usage: train_on_copies COUNT      measured under that name
train_on_copies() {
  local copy recordings
  recordings=$(($(wc -l <"$task/train/text") / 4))
  mkdir "$1"
  for ((copy = 0; copy < $1; copy++)); do
    recordings_of "$task/train" | sed -n "1,${recordings}s/^/$copy-/p" >>"$1/wav.scp"
    sed -n "1,${recordings}s/^/$copy-/p" "$task/train/text" >>"$1/text"
    sed -En "1,${recordings}s/^| /&$copy-/gp" "$task/train/utt2spk" >>"$1/utt2spk"
  done
  say "training on $(wc -l <"$1/text") recordings"
  measure "$1" "$MEANT" train --jobs 1 --data "$1" --lexicon "$task/lexicon.txt" --context tri \
    --states 250 --gaussians 1000 --out model
}

train_on_copies 1
train_on_copies 10
figure "Training on ten times the hours, CPU s, beside once" "$(<10.cpu)" "$(<1.cpu)" "about 10"
figure "  memory, MB" "$(<10.megabytes)" "$(<1.megabytes)" "about 1"
