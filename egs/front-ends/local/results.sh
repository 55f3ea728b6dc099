# shellcheck shell=bash disable=SC2154  # run.sh joins these files
# The last stage: every count in results.csv, the tables made from them in results/, and the page.

# usage: score_words FRONT_END MODEL TRAINED_ON
score_words() {
  local hypothesis=$work/exp/$1/$3/$2.hyp tested reference
  need "$hypothesis"
  for tested in "${groups[@]}"; do
    reference=$work/data/$tested/standard/text
    lines_for "$reference" <"$hypothesis" >"$work/results/hypothesis"
    meant score "$reference" "$work/results/hypothesis" |
      awk -v row="words,$1,$2,$3,$tested" '{ print row "," $6 + 0 "," $4 "," $2 }'
  done
}

# usage: score_vowels CLASSIFIER TRAINED_ON      from the diagonal of its table of confusions
score_vowels() {
  local tested
  for tested in men women; do
    need "$work/vowels/$2/$1-$tested"
    awk -v row="vowels,mfcc,$1,$2,$tested" '
      NR > 2 && $1 != "all" { right += $(NR - 1); takes += $(NF - 1) }
      END { printf "%s,%d,%d,%.2f\n", row, takes, takes - right, 100 * (takes - right) / takes }' \
      <"$work/vowels/$2/$1-$tested"
  done
}

score_all() {
  local front_end group name
  echo task,front_end,model,trained_on,tested_on,tokens,errors,error_rate
  for front_end in ${front_ends//,/ }; do
    for group in "${groups[@]}"; do
      for name in mono tri; do score_words "$front_end" $name "$group"; done
    done
    for name in adapted hybrid; do score_words "$front_end" $name both; done
  done
  for group in "${groups[@]}"; do
    for name in mlp hmm; do score_vowels $name "$group"; done
  done
}

outline() {
  cat <<END
title Front ends and models compared: $(listed title)
note The data differs from the paper's, which is Romanian, with 900 words in its test. The paper's figures are 100% less its recognition rates.
heading Front ends and models
table models.csv Word errors, %, trained and tested on men and women
bars models.csv Word errors, %
text Every front end has 12 cepstra and the energy. Monophones add deltas; triphones add LDA and MLLT. The adapted triphones and the hybrid use a transform for each test speaker, found with no transcripts. The network learns for $epochs epochs.
heading Men and women
table sexes.csv Word errors, %, by whom a model was trained and tested on
text $(describe_group men) $(describe_group women) With so few words, a difference of two or three points is noise.
heading Vowels
table vowels.csv Vowels classified correctly, %
text The vowels are ${vowels//,/, }, cut from running speech at model-labelled times. The paper's are five Romanian vowels.
heading PLP and Kaldi
END
  if [[ -f $work/kaldi/difference ]]; then
    printf '%s\n' 'features,values,largest difference' "PLP,$(<"$work/kaldi/difference")" >"$work/results/kaldi.csv"
    echo "table kaldi.csv Our features against Kaldi's"
  else
    echo "text Kaldi's features were not at hand, so nothing was compared."
  fi
  listed credit | sed 's/^/credit /'
}

describe_group() {
  local data=$work/data/$1
  speakers_in() { cut -d ' ' -f 2 "$data/$1/utt2spk" | sort -u | wc -l; }
  echo "${1^}: $(speakers_in train) train, and $(speakers_in standard) say the" \
    "$(cut -d ' ' -f 2- "$data/standard/text" | wc -w) words of the test."
}

report_front_ends() {
  local results=$work/results
  rm -rf "$results" "$work/results.csv" "$work/report.html"
  mkdir "$results"
  score_all >"$results/counts.csv"
  rm "$results/hypothesis"
  OUT=$results awk -F , -v front_ends="$front_ends" -f "$egs/local/tables.awk" <"$results/counts.csv"
  outline >"$results/outline"
  mv "$results/counts.csv" "$work/results.csv"
  meant report --outline "$results/outline" --out "$work/report.html" >"$work/results.txt"
  cat "$work/results.txt" >&3
}
