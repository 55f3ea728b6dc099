# shellcheck shell=bash disable=SC2154  # run.sh joins these files
# The experiments. A system is FRONT_END/GROUP, the group being whom it is trained on, and is kept in
# exp/FRONT_END/GROUP/.

groups=(both men women)
# The nearest in English to the paper's a, e, i, o and u.
vowels=AA,EH,IY,OW,UW

# AN4's speakers are named with an m or an f in front.
prepare_sexes() {
  local role group initial
  prepare_data >/dev/null 4>&1
  for role in train standard; do
    for group in "${groups[@]}"; do
      case $group in men) initial=m ;; women) initial=f ;; *) initial='[mf]' ;; esac
      grep -a "^$role"$'\t'"$initial" "$work/data/listing" | write_data_directory "$work/data/$group/$role" ||
        die "--corpus needs men and women both to train on and to test"
    done
  done
}

for_each_front_end() {
  local names
  IFS=, read -r -a names <<<"$front_ends"
  in_parallel "$1" "${names[@]}"
}

for_each_system() {
  local name systems=()
  for name in ${front_ends//,/ }; do systems+=("${groups[@]/#/$name/}"); done
  in_parallel "$1" "${systems[@]}"
}

# Writes the number of values and the largest difference, if there is anything to compare with.
compare_with_kaldi() {
  rm -f "$work/kaldi/difference"
  if [[ ! -f $interop/plp.txt.ark ]]; then
    progress "not done: --interop gives no plp.txt.ark"
    return
  fi
  job "$work/kaldi/plp.txt.ark" meant features --front-end plp --data "$(realpath "$interop")"
  THEIRS=$interop/plp.txt.ark awk -f "$egs/local/difference.awk" <"$work/kaldi/plp.txt.ark" \
    >"$work/kaldi/difference"
}

# usage: train MODEL SYSTEM FLAG...
train() {
  need "$work/lang/about"
  job "$1" meant train --data "$work/data/${2#*/}/train" --lexicon "$work/lang/lexicon.txt" "${@:3}" --out "$1"
}

# usage: decode OUTPUT MODEL base|best
decode() {
  job "$1" skipping_unreadable meant transcribe --model "$2" --method "$3" \
    --lexicon "$work/lang/lexicon.txt" --lm "$work/lang/lm.arpa" --data "$work/data/both/standard"
}

train_and_decode() {
  local out=$work/exp/$1 front_end=${1%/*} context
  for context in mono tri; do
    train "$out/$context.model" "$1" --context $context --front-end "${front_end/mfcc/default}"
    decode "$out/$context.hyp" "$out/$context.model" base
  done
  progress "$1"
}

# The network is used only after adaptation, so the triphones are also decoded with that alone.
train_and_decode_hybrid() {
  local out=$work/exp/$1/both
  need "$out/tri.model"
  decode "$out/adapted.hyp" "$out/tri.model" best
  train "$out/hybrid.model" "$1/both" --gmm-from "$out/tri.model" --hybrid-epochs "$epochs"
  decode "$out/hybrid.hyp" "$out/hybrid.model" best
  progress "$1"
}

classify_group() {
  local out=$work/vowels/$1 tested
  local flags=(--data "$out/train" --times "$out/train.ctm" --sounds "$vowels")
  job "$out/mlp" meant vowels train "${flags[@]}" --out "$out/mlp"
  job "$out/hmm" meant keypad train "${flags[@]}" --baum-welch-only --out "$out/hmm"
  for tested in men women; do
    flags=(--data "$work/vowels/$tested/standard" --times "$work/vowels/$tested/standard.ctm")
    job "$out/mlp-$tested" meant vowels test --network "$out/mlp" "${flags[@]}"
    job "$out/hmm-$tested" meant keypad test --typical "$out/hmm" "${flags[@]}"
  done
}

# The first front end's triphones find the vowels. A group counts as one speaker, since the HMMs
# would otherwise have each speaker's mean, which the MLP does without.
classify_vowels() {
  local aligner=$work/exp/${front_ends%%,*}/both/tri.model role group out
  need "$aligner"
  for role in train standard; do
    job "$work/vowels/$role.ctm" skipping_unreadable meant align --model "$aligner" \
      --lexicon "$work/lang/lexicon.txt" --data "$work/data/both/$role" --format phone-ctm
    for group in "${groups[@]}"; do
      out=$work/vowels/$group/$role
      mkdir -p "$out"
      cp "$work/data/$group/$role"/{wav.scp,audio} "$out"
      awk -v group="$group" '{ print $1, group }' <"$out/wav.scp" >"$out/utt2spk"
      lines_for "$out/wav.scp" <"$work/vowels/$role.ctm" >"$out.ctm"
    done
  done
  in_parallel classify_group "${groups[@]}"
}

# usage: lines_for FILE      keeps the lines of standard input whose id the file has
lines_for() { IDS=$1 awk 'BEGIN { while ((getline <ENVIRON["IDS"]) > 0) ids[$1] = 1 } $1 in ids'; }
