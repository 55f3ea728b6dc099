# shellcheck shell=bash disable=SC2034,SC2154  # stages.sh joins these files
# Training, for the recipes that make their own acoustic model. They set own_model to its path.

own_model=''

# usage: train_model MODEL FLAG...      --train-options replace flags of the same name
train_model() {
  local out=$1 flags=() words
  need "$work/lang/lexicon.txt"
  words=$(listed training-lexicon)
  while (($# > 1)); do
    [[ " ${train_options[*]} " == *" $2"[\ =]* ]] || flags+=("$2" "$3")
    shift 2
  done
  progress "${out#"$work"/}; to follow it, see log/${out#"$work"/}.log"
  rm -rf "$out".shards-?????? # of a run that was killed
  job "$out" meant train --data "$work/data/train" --lexicon "${words:-$work/lang/lexicon.txt}" \
    "${flags[@]}" "${train_options[@]}" --out "$out"
}

# usage: unless_model_given COMMAND...
unless_model_given() {
  need "$work/data/listing"
  if [[ -n $model ]]; then
    progress "not needed: --model is given"
  elif [[ ! -d $work/data/train ]]; then
    progress "the corpus has no recordings to train on, so the default model is used"
  else
    "$@"
  fi
}

uses_default_model() { [[ -z $model ]] && [[ -z $own_model || ! -d $work/data/train ]]; }

# Sets model_flags for the commands that take --model, and also_reads for their jobs.
choose_model() {
  if uses_default_model; then
    model_flags=()
    also_reads=$(realpath -m -- "${MEANT_MODELS:-$root/models}")
  else
    need "${model:-$own_model}"
    model_flags=(--model "${model:-$own_model}")
  fi
}

# usage: train_speaker_independent FLAG...
train_speaker_independent() { unless_model_given train_model "$own_model" "$@"; }
