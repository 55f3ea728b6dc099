# shellcheck shell=bash disable=SC2154  # stages.sh joins these files
# A corpus's own test of the speaker-independent model, with no enrolment. It is kept in standard/.

# usage: measure NAME REFERENCE HYPOTHESIS
measure() {
  local score
  score=$(meant score "$2" "$3")
  score=${score#%WER }
  score="Speaker-independent $1 on the standard test: ${score%% *}% ${score#* }"
  progress "$score"
  echo "measure $score" >>"$work/standard/about"
}

# usage: test_with_bigram NAME      NAME is what the error rate is called
test_with_bigram() {
  local data=$work/data/standard out=$work/standard
  need "$work/lang/about"
  need "$data"
  rm -f "$out/about"
  choose_model
  job "$out/words.hyp" skipping_unreadable meant transcribe "${model_flags[@]}" --method base \
    --lexicon "$work/lang/lexicon.txt" --lm "$work/lang/lm.arpa" --data "$data"
  measure "$1" "$data/text" "$out/words.hyp"
}

# The reference phones are the transcript's, in the pronunciations that align best.
test_words_and_phones() {
  local data=$work/data/standard out=$work/standard
  test_with_bigram "word error rate"
  job "$out/phones.hyp" skipping_unreadable meant hear "${model_flags[@]}" --data "$data"
  job "$out/phones.ref" skipping_unreadable meant align "${model_flags[@]}" \
    --lexicon "$work/lang/lexicon.txt" --data "$data" --format phones
  measure "phone error rate" "$out/phones.ref" "$out/phones.hyp"
}
