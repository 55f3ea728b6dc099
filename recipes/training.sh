# shellcheck shell=bash disable=SC2154  # stages.sh joins these files
# Training, for the recipes that make their own acoustic model. They set own_model to its path.

own_model=''

# usage: train_model MODEL FLAG...      --train-options replace flags of the same name
train_model() {
  local out=$1 flags=()
  need "$work/lang/lexicon.txt"
  [[ -d $work/data/train ]] || die "the corpus has no recordings to train on; give --model"
  for ((; $# > 1; )); do
    [[ " ${train_options[*]} " == *" $2"[\ =]* ]] || flags+=("$2" "$3")
    shift 2
  done
  progress "${out#"$work"/}; to follow it, see log/${out#"$work"/}.log"
  job "$out" meant train --data "$work/data/train" --lexicon "$work/lang/lexicon.txt" \
    "${flags[@]}" "${train_options[@]}" --out "$out"
}

# usage: unless_model_given COMMAND...
unless_model_given() {
  if [[ -n $model ]]; then progress "not needed: --model is given"; else "$@"; fi
}

# usage: train_speaker_independent FLAG...
train_speaker_independent() { unless_model_given train_model "$own_model" "$@"; }
