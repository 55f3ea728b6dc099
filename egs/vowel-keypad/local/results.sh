# shellcheck shell=bash disable=SC2154  # run.sh joins these files
# The last stage: a table for each experiment in results/, all their figures in results.csv, and the page.

# Prints the folders of a SPEAKER/SETUP, for the voices that got as far as FILE.
# usage: folders_with FILE SPEAKER/SETUP
folders_with() {
  local voice
  for voice in $(voice_names); do
    [[ ! -f $work/voices/$voice/$2/$1 ]] || echo "$work/voices/$voice/$2"
  done
}

# usage: gather FILE SPEAKER/SETUP      prints that file of every voice
gather() { folders_with "$1" "$2" | while read -r folder; do cat "$folder/$1"; done; }

accuracy_table() {
  local training
  echo "training,${vowels// /,},all"
  for training in "${trainings[@]}"; do
    need "$work/accuracy/$training"
    echo "$training$(awk 'NR > 2 { printf ",%s", $NF }' "$work/accuracy/$training")"
  done
  echo "thesis (TIMIT),68.9,82.9,88.2,85.9,81.2,85.4,84.7,84.9"
}

choice_table() {
  local speaker classifier
  echo "speaker,classifier,voices,keypads,fewest sounds,mean sounds,most sounds,merged pairs chosen"
  for speaker in "${simulated[@]}"; do
    for classifier in "${classifiers[@]}"; do
      printf '%s,%s,%s,' "$speaker" "$classifier" "$(voice_names | wc -l)"
      gather summary "$speaker/$classifier" | awk -v merges="${merges[$speaker]}" '
        sub(/^Chosen sounds:/, "") {
          if (!keypads++ || NF < fewest) fewest = NF
          if (NF > most) most = NF
          total += NF
          for (i = split(merges, pairs, " "); i > 0; i--)
            if (split(pairs[i], pair, "=") && index($0 " ", " " pair[1] " ") && index($0 " ", " " pair[2] " "))
              both++
        }
        END { printf "%d,%d,%.1f,%d,%d\n", keypads, fewest, keypads ? total / keypads : 0, most, both }'
    done
  done
}

# Makes a word of each character after the id.
as_characters() {
  awk '{
    line = $1
    for (i = length($1) + 2; i <= length($0); i++) {
      c = substr($0, i, 1)
      line = line " " (c ~ /[A-Z]/ ? c : c == " " ? "SPACE" : c == "\047" ? "APOSTROPHE" : "OTHER")
    }
    print line
  }'
}

# usage: error_rate REFERENCE HYPOTHESIS
error_rate() { meant score "$1" "$2" | awk '$1 == "%WER" { printf ",%.1f", $2 }'; }

# usage: typing_row SPEAKER/SETUP
typing_row() {
  local out=$work/results/typed/$1 method
  mkdir -p "$out"
  gather sounds.ref "$1" >"$out/sounds.ref"
  gather text.ref "$1" | as_characters >"$out/text.ref"
  [[ -s $out/text.ref ]] || return 0
  printf '%s,%s' "${1/\//,}" "$(folders_with text.ref "$1" | wc -l)"
  awk '{ count[NR == FNR] += NF - 1 } END { printf ",%d,%.2f", count[1], count[0] / count[1] }' \
    "$out/text.ref" "$out/sounds.ref"
  for method in plain bigram; do
    gather "sounds.$method" "$1" >"$out/sounds.$method"
    error_rate "$out/sounds.ref" "$out/sounds.$method"
  done
  for method in "${typing_methods[@]}"; do
    gather "text.$method" "$1" | as_characters >"$out/text.$method"
    error_rate "$out/text.ref" "$out/text.$method"
  done
  echo
}

typing_table() {
  local typist
  echo "speaker,setup,voices,characters,sounds a character,sound errors plain,sound errors bigram,character errors plain,character errors bigram,character errors words"
  for typist in "${typists[@]}"; do typing_row "$typist"; done
}

# usage: flatten NAME LABEL_COLUMNS      prints a line of results.csv for each figure of a table
flatten() {
  awk -F , -v table="$1" -v labels="$2" '
    NR == 1 { split($0, header, ","); next }
    { for (i = labels + 1; i <= NF; i++) print table "," $1 (labels > 1 ? " " $2 : "") "," header[i] "," $i }
  ' "$work/results/$1.csv"
}

# The first voice's keypad, and its first sentence.
describe_example() {
  local folder method
  folder=$(folders_with text.words merged-1/adapted | sed -n 1p)
  [[ -n $folder ]] || return 0
  meant keypad show --keypad "$folder/keypad" --svg "$work/results/keypad.svg" >"$work/results/keypad.txt"
  echo "heading One simulated speaker's keypad"
  echo "picture keypad.svg The first voice, merged-1, adapted. To print: results/keypad.svg"
  for method in ref "${typing_methods[@]}"; do
    echo "text ${method/ref/meant}: $(sort "$folder/text.$method" | sed -n '1s/^[^ ]* *//p')"
  done
}

write_outline() {
  local speaker
  cat <<END
title A keypad of vowels: $(listed title)
heading Seven vowels of unseen speakers
text Trained on $(count_speakers train) speakers and tested on $(count_speakers standard) others. The thesis (Mathias, 2002) trained on TIMIT's men, cut at the corpus's own times: the data differs.
table accuracy.csv Vowels classified rightly, %
table confusions.csv After discriminative training: each vowel, by what it was heard as
heading Choosing the sounds of simulated speakers
note These speakers are simulated: an unseen voice's vowels, cut from its sentences and set between pauses. They are no evidence about people with dysarthria.
text Each enrols with one recording of up to $takes takes of each vowel. Meaning the left vowel of a pair, the speaker says the right one: $(for speaker in "${simulated[@]:1}"; do printf '%s has %s. ' "$speaker" "${merges[$speaker]}"; done)
table choice.csv The chosen sets
heading Typing by simulated speakers
text Each types the start of $sentences of the voice's sentences, with vowels that enrolment has not heard. The language model is of the training speakers' text. Two setups change adapted: alphabetical leaves the keys in order, and own-text mixes in the voice's other sentences.
table typing.csv Errors in %, with no language model (plain), the bigram of sounds, and C∘D∘G (words)
END
  describe_example
  echo "credit $(listed credit)"
}

report_keypads() {
  local results=$work/results
  rm -rf "$results" "$work/results.csv" "$work/report.html"
  mkdir "$results"
  accuracy_table >"$results/accuracy.csv"
  sed '1d; $d; s/right %/right_%/; s/  */,/g; s/_/ /' "$work/accuracy/discriminative" >"$results/confusions.csv"
  choice_table >"$results/choice.csv"
  typing_table >"$results/typing.csv"
  { echo table,row,measure,value && flatten accuracy 1 && flatten choice 2 && flatten typing 2; } \
    >"$work/results.csv"
  write_outline >"$results/outline"
  meant report --outline "$results/outline" --out "$work/report.html" >&3
}
