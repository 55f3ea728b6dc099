#!/usr/bin/env bash
# Installs what is missing, builds meant, then enrols and tests a real and a simulated speaker.
# Results go to standard output, progress to standard error, and files to work/demo.
set -euo pipefail
root=$(cd -P "$(dirname "$0")/../.." && pwd)
source "$root/recipes/program.sh"
cd "${work_root%/*}/"

work=work/demo
methods=(base mllr metamodel wfst best)

step() { printf '\n== %s\n' "$*" >&2; }

# usage: enroll_and_test FOLDER ENROLL_FLAG...
enroll_and_test() {
  local speaker=$1 method heard
  "$meant" enroll --data "$speaker/enroll" "${@:2}" --pretrained $pretrained --out "$speaker/profile"
  for method in "${methods[@]}"; do
    heard=()
    [[ $method != wfst ]] || heard=(--heard "$speaker/heard.txt")
    "$meant" transcribe --profile "$speaker/profile" --method "$method" "${heard[@]}" \
      --data "$speaker/test" >"$speaker/$method.txt"
    "$meant" score "$speaker/test/text" "$speaker/$method.txt" >"$speaker/$method.score"
  done
}

# usage: show_examples FOLDER
show_examples() {
  echo "  Enrolled from $(wc -l <"$1/enroll/text") sentences and tested on" \
    "$(wc -l <"$1/test/text") others. The first three:"
  awk 'FNR == 1 { file++ }
    { id = $1; $1 = ""; line[file, id] = toupper($0) }
    file == 4 && FNR <= 3 {
      printf "\n  said      %s\n  heard     %s\n", line[1, id], line[2, id]
      printf "  mllr      %s\n  corrected %s\n", line[3, id], line[4, id]
    }' "$1"/{test/text,heard.txt,mllr.txt,wfst.txt}
}

error_rate() { awk '$1 == "%WER" { printf "%.1f%%", $2; found = 1 } END { exit !found }' "$1"; }

step "Getting the program ready"
find_program demo
meant=$MEANT

step "Fetching whisper-tiny, of 150 MB"
pretrained=whisper-tiny
if "$meant" fetch $pretrained >/dev/null; then
  methods=(base mllr metamodel wfst pretrained tuned best)
else
  echo "Whisper could not be downloaded, so the demo goes on with the HMMs alone." >&2
  pretrained=none
fi

step "Enrolling and testing the real speaker"
"$root/egs/demo/local/prepare_asterisk.sh" $work/real
"$meant" lm --text $work/real/lm.txt --out $work/real/lm.arpa
enroll_and_test $work/real --lm $work/real/lm.arpa

step "Making, enrolling and testing the simulated speaker"
"$root/egs/simulated/local/make_speaker.sh" --voice rms --severity severe $work simulated
enroll_and_test $work/simulated --lexicon $work/lexicon.txt --lm $work/lm.arpa

cat <<END

A real speaker, with typical speech: Asterisk's telephone prompts (Allison Smith, CC BY-SA 3.0).
  The bigram is estimated from her other $(wc -l <$work/real/lm.txt) prompts. It has seen no test sentence, but
  it has seen every test word, and the prompts share many phrases.
$(show_examples $work/real)

A simulated impaired speaker: a slowed Flite voice, with the habits in $work/simulated/habits.
  The bigram knows the frame "the X is Y the Z" and its word lists, and has seen no sentence.
$(show_examples $work/simulated)

"heard" is the recogniser's phones, and "corrected" is the words from --method wfst.
$([[ $pretrained == none ]] || echo "pretrained is $pretrained as it comes, and tuned has learnt the speaker. Neither has a grammar.")

Word error rate
END
printf '%-10s %8s %10s\n' method real simulated
for method in "${methods[@]}"; do
  real=$(error_rate "$work/real/$method.score")
  simulated=$(error_rate "$work/simulated/$method.score")
  printf '%-10s %8s %10s\n' "$method" "$real" "$simulated"
done
