# shellcheck shell=bash disable=SC2154  # run.sh joins these files
# The last stage: every count in results.csv, the tables made from them in results/, and the page.

# usage: tally EXPERIMENT,CONDITION,TOLERANCE SPEAKER REFERENCE HYPOTHESIS [ENROLLED]
# Prints a row of counts. Given the enrolment's text, it prints one for known words and one for unknown.
tally() {
  need "$4"
  REFERENCE=$3 ENROLLED=${5-} awk -v row="$1" -v speaker="$2" -f "$egs/local/tally.awk" <"$4"
}

tally_speaker() {
  local reference=$work/data/by-speaker/$1/test/text out=$work/exp/$1 tolerance name fold
  for tolerance in 1 2; do
    tally "words,clean,$tolerance" "$1" "$reference" "$out/clean-$tolerance.hyp"
    for name in "${rooms[@]/%/-noisy}" "${rooms[@]/%/-cancelled}"; do
      tally "noise,$name,$tolerance" "$1" "$reference" "$out/$name-$tolerance.hyp"
    done
  done
  for fold in $(folds_of "$1"); do
    for tolerance in "${tolerances[@]}"; do
      tally "left-out-$fold,,$tolerance" "$1" "$reference" "$out/without-$fold/$tolerance.hyp" \
        "$out/without-$fold/enroll/text"
    done
  done
}

tally_all() {
  local folder voice tolerance
  echo experiment,condition,tolerance,speaker,recordings,correct,wrong,rejected,accuracy
  while read -r folder _; do tally_speaker "$folder"; done <"$work/data/speakers"
  for voice in ${malay_voices//,/ }; do
    for tolerance in 1 2; do
      tally "simulated-malay,clean,$tolerance" "$voice" "$work/malay/$voice/data/test/text" \
        "$work/malay/$voice/clean-$tolerance.hyp"
    done
  done
}

outline() {
  cat <<END
title Spoken commands: $(listed title)
note The data differs from the paper's, which is Malay digits. None of this is evidence about dysarthric speakers.
text Each speaker enrols $takes of their takes of each word. A rejected word counts as an error.
heading Clean speech
table words.csv Words recognised, %
text Al-Haddad has 94.1% with his canceller, and 80.5% without.
heading Noise at 0 dB
table noise.csv Words recognised in simulated noise, %
bars noise-bars.csv Words recognised, %, with rejection
text The noise is pink, and as strong as each recording. It reaches the speaker's microphone by three paths within 2 ms; with an echo, a fourth comes 25 ms late and 14 dB down. The reference has its own hiss and hears no speech.
heading Unknown words
table unknown.csv Three words left out, %
y-axis Recordings, %
lines unknown-lines.csv False acceptance and false rejection
text Up to three sets of three words are left out in turn. Tolerance 1 is the threshold learnt at enrolment, and at 2 only silence is rejected.
heading Simulated Malay
table simulated-malay.csv Malay digits simulated with espeak-ng, %
text Takes differ in speed and pitch. A synthesiser repeats itself far better than a person does.
END
  listed credit | sed 's/^/credit /'
}

report_commands() {
  local results=$work/results
  need "$work/data/speakers"
  rm -rf "$results" "$work/results.csv" "$work/report.html"
  mkdir "$results"
  tally_all >"$results/counts.csv"
  OUT=$results awk -F , -f "$egs/local/tables.awk" <"$results/counts.csv"
  outline >"$results/outline"
  mv "$results/counts.csv" "$work/results.csv"
  meant report --outline "$results/outline" --out "$work/report.html" >"$work/results.txt"
  cat "$work/results.txt" >&3
}
