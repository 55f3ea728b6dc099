# shellcheck shell=bash disable=SC2154  # stages.sh joins these files
# The last stage. results/ is made anew, of links into exp/, so that it holds just what this run
# asked for while the work of other runs is kept.

link_results() {
  local size name names
  mkdir -p "$work/results/$1"
  for size in $(sizes_of "$1"); do
    mkdir "$work/results/$1/$size"
    names=(profile)
    if has_hmms; then names+=(wfst.heard); fi
    for name in $(methods_at "$1" "$size"); do names+=("$name.hyp"); done
    if [[ " $(sizes_of "$1")" == *" $size" ]]; then
      for name in $lambdas; do names+=("lambda-$name.hyp"); done
    fi
    for name in "${names[@]}"; do
      need "$work/exp/$1/$size/$name"
      ln -s "../../../exp/$1/$size/$name" "$work/results/$1/$size/"
    done
  done
  # A recording that cannot be read has no line from any method, and is not scored.
  HEARD=$work/exp/$1/$size/best.hyp awk '
    BEGIN { while ((getline <ENVIRON["HEARD"]) > 0) readable[$1] = 1 }
    $1 in readable' <"$work/data/by-speaker/$1/test/text" >"$work/results/$1/reference"
}

describe_run() {
  local unreadable
  sed -En 's/^(title|note|credit)\t/\1 /p' "$work/data/listing"
  cat "$work/lang/about"
  is_english || echo "language $language"
  [[ -z $model ]] || echo "note The acoustic model is ${model##*/}, given with --model. The recipe" \
    "cannot tell whether it was trained on these speakers."
  if [[ -n $own_model ]] && uses_default_model; then
    echo "note The corpus had no recordings to train on, so the default acoustic model was used."
  fi
  unreadable=$(($(cat "$work"/data/by-speaker/*/test/text | wc -l) - $(cat "$work"/results/*/reference | wc -l)))
  ((unreadable == 0)) ||
    echo "note Test recordings that could not be read, and are not scored: $unreadable."
  [[ $pretrained == none ]] || echo "note The pretrained model is ${pretrained##*/}. It may have" \
    "been trained on a public corpus's test."
  [[ $pretrained == none || $pretrained_sizes == all ]] || ! has_hmms ||
    echo "note It was taught at each speaker's largest enrolment. At the others, best has the HMMs alone."
  ((${#enroll_options[@]} == 0)) || echo "note Enrolled with ${enroll_options[*]}."
  [[ ! -d $work/data/standard || ! -f $work/standard/about ]] || cat "$work/standard/about"
}

compare_methods() {
  local results=$work/results folder
  need "$work/lang/about"
  rm -rf "$results" "$work/results.csv" "$work/report.html"
  mkdir "$results"
  cp "$work/data/speakers" "$results/speakers"
  while read -r folder _; do link_results "$folder"; done <"$results/speakers"
  describe_run >"$results/about"
  [[ -z $intelligibility ]] || cat "$intelligibility" >"$results/intelligibility"
  if [[ -n $(listed group) ]]; then listed group | tr '\t' ' ' >"$results/groups"; fi
  meant report --work "$work" | tee "$work/results.txt"
  cat "$work/results.txt" >&3
}
