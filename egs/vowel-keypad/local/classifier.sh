# shellcheck shell=bash disable=SC2154  # run.sh joins these files
# The stages on real speech: the classifier of typical vowels, and its test on unseen speakers.

trainings=(baum-welch discriminative)

split_speakers() {
  local role
  rm -rf "$work/data" && mkdir "$work/data"
  "$egs/local/prepare.sh" "$corpus" "$work/local" >"$work/data/listing"
  for role in train standard; do
    grep -aq "^$role"$'\t' "$work/data/listing" ||
      die "--corpus needs speakers both to train on and to test; --help gives the layouts"
    grep -a "^$role"$'\t' "$work/data/listing" | write_data_directory "$work/data/$role"
  done
  progress "speakers: $(count_speakers train) to train on, $(count_speakers standard) unseen"
}

count_speakers() { cut -d ' ' -f 2 "$work/data/$1/utt2spk" | sort -u | wc -l; }

# The corpus's own times of phones where it has them, and else the default model's.
find_vowels() {
  local role given
  need "$work/data/listing"
  given=$(listed times)
  for role in train standard; do
    if [[ -n $given ]]; then
      job "$work/times/$role.ctm" cat "$given"
    else
      job "$work/times/$role.ctm" skipping_unreadable meant align --data "$work/data/$role" --format phone-ctm
    fi
  done
}

train_classifier() {
  local flags=()
  [[ $1 != baum-welch ]] || flags=(--baum-welch-only)
  job "$work/models/$1.sounds" meant keypad train --data "$work/data/train" \
    --times "$work/times/train.ctm" "${flags[@]}" --out "$work/models/$1.sounds"
}

train_classifiers() {
  need "$work/times/train.ctm"
  in_parallel train_classifier "${trainings[@]}"
  job "$work/models/text" cut -s -d ' ' -f 2- "$work/data/train/text"
  job "$work/models/lm.arpa" meant lm --text "$work/models/text" --out "$work/models/lm.arpa"
}

test_classifiers() {
  local training
  for training in "${trainings[@]}"; do
    need "$work/models/$training.sounds"
    job "$work/accuracy/$training" meant keypad test --data "$work/data/standard" \
      --times "$work/times/standard.ctm" --typical "$work/models/$training.sounds"
  done
}
