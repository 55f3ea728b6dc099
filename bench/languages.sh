#!/usr/bin/env bash
# Simulated speakers in other languages: what enrolment removes of their errors, with no grammar and
# with the recipe's, and how many of their planted habits the speaker's report names.
# usage: [WORK=DIR] [SPEAKERS=NAME,...] bench/languages.sh TASKS
#
# The recipe's work is kept in $WORK, if that is given.
source "$(dirname "$0")/common.sh"
export MEANT

# Prints, for each planted habit, the start of the heading that would name it.
headings_of() {
  awk 'BEGIN { n = split("S ʃ tS tʃ dZ dʒ N ŋ @ ə g ɡ & æ R r * r", pairs); for (i = 1; i < n; i += 2) ipa[pairs[i]] = pairs[i + 1] }
    function sound(name) { return "/" (name in ipa ? ipa[name] : name) "/" }
    $1 == "substitute" { print sound($2) " is heard as " sound($3) }
    $1 == "delete" { print sound($2) " is .*not heard" }
    $1 == "insert" { print "A short vowel is heard after " sound($2) }' "$1"
}

for each in ro:parakeet,whisper-small fi:parakeet,whisper-small ms:whisper-small; do
  language=${each%:*} models=${each#*:}
  work=${WORK:-$scratch}/$language
  [[ -e $work/results.csv ]] || quietly "$root/egs/simulated/run.sh" --language "$language" --pretrained "$models" \
    --speakers "${SPEAKERS:-f3-mild,m3-severe}" --work "$work" >/dev/null
  rm -f unenrolled planted named headings
  for results in "$work"/results/*/; do
    name=$(basename "$results")
    quietly "$MEANT" transcribe --language "$language" --pretrained "$models" --lm "$work/lang/lm.arpa" \
      --data "$work/corpus/$name/test" >>unenrolled
    quietly "$MEANT" report --profile "$results"/*/profile --plain --out report.html
    # The report has two kinds of r.
    grep -o '<h3>[^<]*' report.html | sed 's/ɾ/r/g' | tee -a headings >own
    while read -r heading; do
      echo >>planted
      if grep -q "<h3>$heading" own; then echo; fi
    done < <(headings_of "$work/corpus/$name/habits") >>named
  done
  rate() { cat "$work"/results/*/reference >reference && cat "$@" >heard && word_error_rate reference heard "$language"; }
  figure "$language, simulated: word errors of tuned, %, beside pretrained" \
    "$(rate "$work"/results/*/*/tuned.hyp)" "$(rate "$work"/results/*/*/pretrained.hyp)" "at most 0.5"
  figure "  of best with the grammar, beside that with no enrolment" \
    "$(rate "$work"/results/*/*/best.hyp)" "$(rate unenrolled)" "at most 0.5"
  figure "  habits named, beside those planted" "$(wc -l <named)" "$(wc -l <planted)" "above 0.5"
  figure "  of those named, planted" "$(wc -l <named)" "$(wc -l <headings)" ""
done
