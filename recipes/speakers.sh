# shellcheck shell=bash disable=SC2154  # stages.sh joins these files
# Each speaker's work, which is kept in exp/FOLDER/SIZE/.

# usage: for_each_speaker FUNCTION
# Calls the function on each speaker's FOLDER. The calls share only files, so may run anywhere.
for_each_speaker() {
  local folders
  need "$work/data/speakers"
  mapfile -t folders < <(cut -d ' ' -f 1 "$work/data/speakers")
  distribute "$1" "${folders[@]}"
}

# With no HMMs, only those at which a pretrained model is taught.
sizes_of() {
  local sizes_file=$work/data/by-speaker/$1/sizes
  if has_hmms || [[ $pretrained_sizes == all ]]; then cat "$sizes_file"; else xargs -n 1 <"$sizes_file" | tail -n 1; fi
}

name_of() { sed -n "s/^$1 //p" "$work/data/speakers"; }

# usage: pretrained_at FOLDER SIZE
pretrained_at() {
  if [[ $pretrained_sizes == all || " $(sizes_of "$1" | xargs)" == *" $2" ]]; then echo "$pretrained"; else echo none; fi
}

# usage: methods_at FOLDER SIZE
methods_at() {
  if has_hmms; then echo base mllr metamodel wfst; fi
  echo best
  [[ $(pretrained_at "$@") == none ]] || echo pretrained tuned
}

fetch_pretrained() { [[ $pretrained == none || -d $pretrained ]] || "$program" fetch "$pretrained"; }

# Adaptation, confusion estimation and smoothing, at each size.
enroll_speaker() {
  local size said=(--lm "$work/lang/lm.arpa")
  need "$work/lang/about"
  is_english || said+=(--language "$language")
  [[ ! -s $work/lang/lexicon.txt ]] || said+=(--lexicon "$work/lang/lexicon.txt")
  [[ ! -s $work/lang/words.txt ]] || said+=(--words "$work/lang/words.txt")
  choose_model
  for size in $(sizes_of "$1"); do
    job "$work/exp/$1/$size/profile" meant enroll --data "$work/data/by-speaker/$1/enroll-$size" \
      "${model_flags[@]}" "${said[@]}" --pretrained "$(pretrained_at "$1" "$size")" \
      "${enroll_options[@]}" --out "$work/exp/$1/$size/profile"
  done
  progress "$(name_of "$1")"
}

decode_speaker() {
  local size out method lambda transcribe
  for size in $(sizes_of "$1"); do
    out=$work/exp/$1/$size
    need "$out/profile"
    transcribe=(skipping_unreadable meant transcribe --profile "$out/profile"
      --data "$work/data/by-speaker/$1/test")
    for method in $(methods_at "$1" "$size"); do
      if [[ $method == wfst ]]; then
        also_writes=$out/wfst.heard \
          job "$out/wfst.hyp" "${transcribe[@]}" --method wfst --heard "$out/wfst.heard"
      else
        job "$out/$method.hyp" "${transcribe[@]}" --method "$method"
      fi
    done
  done
  # At the largest size only.
  for lambda in $lambdas; do
    job "$out/lambda-$lambda.hyp" "${transcribe[@]}" --method wfst --lambda "$lambda"
  done
  progress "$(name_of "$1")"
}

enroll_speakers() {
  fetch_pretrained
  for_each_speaker enroll_speaker
}

decode_speakers() { for_each_speaker decode_speaker; }
