#!/usr/bin/env bash
# Trains triphones on a quarter of AN4's training set, and on ten copies of that as other speakers.
# usage: bench/training_growth.sh TASKS
#
# The model's size is fixed, since by default it follows the hours. Prints lines as training.sh does,
# with ten times the size in the place of ours, and the base size in that of the peer.
source "$(dirname "$0")/training_common.sh"

# usage: train_on_copies COUNT      prints the CPU seconds and the peak megabytes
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
  quietly /usr/bin/time -o usage -f '%U %S %M' "$MEANT" train --jobs 1 --data "$1" \
    --lexicon "$task/lexicon.txt" --context tri --states 250 --gaussians 1000 --out model
  awk '{ printf "%.1f %.1f\n", $1 + $2, $3 / 1024 }' usage
}

one=$(train_on_copies 1)
ten=$(train_on_copies 10)
figure "Training on ten times the hours, CPU s" "${ten% *}" "${one% *}" "<= 10"
figure "Training on ten times the hours, peak MB" "${ten#* }" "${one#* }" "about 1"
