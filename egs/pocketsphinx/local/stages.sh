# shellcheck shell=bash disable=SC2154  # run.sh joins these files
# PocketSphinx's output is kept in heard/TASK/SPEAKER/, and meant's in exp/TASK/SPEAKER/.

# About a third of the time that the default beams take.
readonly fast_search=(-maxhmmpf 3000 -maxwpf 20 -beam 1e-40 -pbeam 1e-40 -wbeam 1e-22
  -lpbeam 1e-30 -lponlybeam 1e-22)

# Prints TASK/SPEAKER, a line each.
task_speakers() {
  local folder
  for folder in "$corpus"/*/*/enroll; do
    folder=${folder#"$corpus"/}
    [[ -n $tasks && ,$tasks, != *",${folder%%/*},"* ]] || echo "${folder%/enroll}"
  done
}

for_each_task_speaker() {
  local folders
  mapfile -t folders < <(task_speakers)
  ((${#folders[@]} > 0)) || die "$corpus holds no TASK/SPEAKER/enroll${tasks:+ for --tasks $tasks}"
  in_parallel "$1" "${folders[@]}"
}

recognise_speaker() {
  local part out flags=() dictionary
  dictionary=$(find_cmudict)
  [[ $search == default ]] || flags=("${fast_search[@]}")
  for part in enroll test; do
    out=$work/heard/$1/$part
    # The slow stage does not depend on meant, so a new build of that does not repeat it.
    program_digest='' job "$out" "$egs/local/recognise.sh" "${dictionary%/*}" "$corpus/$1/$part" \
      "$out" "${flags[@]}"
  done
  progress "$1"
}

# meant is given either PocketSphinx's best sentences or its lattices.
declare -A output_of=([sentences]=words.trn [lattices]=lattices)
readonly forms=(sentences lattices) remedies=(identity generic speaker best)

enroll_from_output() {
  local form heard profile task=$corpus/${1%/*}
  for form in "${forms[@]}"; do
    heard=$work/heard/$1/enroll/${output_of[$form]} profile=$work/exp/$1/$form/profile
    need "$heard"
    job "$profile" meant enroll --heard "$heard" --text "$corpus/$1/enroll/text" \
      --lexicon "$task/lexicon.txt" --lm "$task/lm.arpa" \
      --heard-lexicon "$(find_cmudict)" --out "$profile"
  done
  progress "$1"
}

correct_output() {
  local form remedy out
  for form in "${forms[@]}"; do
    out=$work/exp/$1/$form
    need "$out/profile"
    for remedy in "${remedies[@]}"; do
      job "$out/$remedy.hyp" meant correct --profile "$out/profile" --method "$remedy" \
        "$work/heard/$1/test/${output_of[$form]}"
    done
  done
  progress "$1"
}

# usage: count_errors TASK/SPEAKER FORM METHOD HYPOTHESIS      prints a row of results.csv
count_errors() {
  local score name=${1#*/}
  need "$4"
  score=$(meant score "$corpus/$1/test/text" "$4")
  [[ $score =~ ^%WER\ ([^ ]+)\ \[\ ([0-9]+)\ /\ ([0-9]+), ]] || die "meant score printed: $score"
  echo "$(csv_name "${1%/*}"),$(csv_name "$name"),$2,$3,${BASH_REMATCH[3]},${BASH_REMATCH[2]},${BASH_REMATCH[1]}"
}

# Stays one cell, and text, in a spreadsheet.
csv_name() { sed "s/[,\"]/_/g; s/^[-=+@]/'&/" <<<"$1"; }

compare_corrections() {
  local folder form remedy results=$work/results
  rm -rf "$results" && mkdir "$results"
  {
    echo task,speaker,input,method,words,errors,wer
    while read -r folder; do
      for form in "${forms[@]}"; do
        count_errors "$folder" "$form" own "$work/heard/$folder/test/words.trn"
        for remedy in "${remedies[@]}"; do
          count_errors "$folder" "$form" "$remedy" "$work/exp/$folder/$form/$remedy.hyp"
        done
      done
    done < <(task_speakers)
  } >"$work/results.csv"
  awk -f "$egs/local/pool.awk" <"$work/results.csv" >"$results/tasks.csv"
  cat >"$results/outline" <<END
title Correcting PocketSphinx
text PocketSphinx used its general English model and language model, with its $search beams. meant had only its output, and the task's lexicon and language model.
table tasks.csv Word errors in %. The last column is the share, in %, of the identity's errors that the speaker's C removes.
END
  meant report --outline "$results/outline" --out "$work/report.html" | tee "$work/results.txt"
  cat "$work/results.txt" >&3
}
