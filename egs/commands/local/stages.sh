# shellcheck shell=bash disable=SC2154  # run.sh joins these files
# The experiments. A speaker's templates and transcripts are kept in exp/FOLDER/.

# At 2 nothing is rejected but silence.
tolerances=(0.9 0.95 1 2)

# usage: recordings_of FOLDER enroll|test      prints lines of the listing
recordings_of() {
  NAME=$(name_of "$1") awk -F '\t' -v role="$2" -v takes="$takes" \
    '$1 == role && $2 "" == ENVIRON["NAME"] && (role == "test" || ++seen[$5] <= takes + 0)' \
    <"$work/data/listing"
}

prepare_takes() {
  local folder
  prepare_data
  while read -r folder _; do
    rm -r "$work/data/by-speaker/$folder"/{enroll-*,sizes}
    recordings_of "$folder" enroll | write_data_directory "$work/data/by-speaker/$folder/enroll"
  done <"$work/data/speakers"
}

# usage: enrol TEMPLATES DATA
enrol() { job "$1" meant commands enroll --data "$2" --out "$1"; }

# usage: recognise OUTPUT TEMPLATES DATA [FLAG...]
recognise() {
  need "$2"
  job "$1" skipping_unreadable meant commands recognize --templates "$2" --data "$3" "${@:4}"
}

# usage: recognise_both_ways STEM TEMPLATES DATA [FLAG...]      with rejection, and without
recognise_both_ways() {
  recognise "$1-1.hyp" "${@:2}"
  recognise "$1-2.hyp" "${@:2}" --tolerance 2
}

test_clean() {
  local data=$work/data/by-speaker/$1 out=$work/exp/$1
  enrol "$out/templates" "$data/enroll"
  recognise_both_ways "$out/clean" "$out/templates" "$data/test"
}

test_in_noise() {
  local out=$work/exp/$1 room
  job "$out/joined" join_takes "$work/data/by-speaker/$1/test" "$out/joined"
  for room in "${rooms[@]}"; do
    job "$out/$room" add_noise "$out/joined" "$room" "$out/$room"
    recognise_both_ways "$out/$room-noisy" "$out/templates" "$out/$room/mono"
    recognise_both_ways "$out/$room-cancelled" "$out/templates" "$out/$room/stereo" --noise-reference
  done
  progress "$(name_of "$1")"
}

# Prints the numbers of the folds: each leaves out the next three words, of which some must remain.
folds_of() {
  local words
  words=$(recordings_of "$1" enroll | cut -f 5 | sort -u | wc -l)
  seq $((words > 3 ? (words / 3 < 3 ? words / 3 : 3) : 0))
}

test_unknown_words() {
  local fold out tolerance
  for fold in $(folds_of "$1"); do
    out=$work/exp/$1/without-$fold
    recordings_of "$1" enroll |
      awk -F '\t' -v fold="$fold" '!($5 in rank) { rank[$5] = words++ } int(rank[$5] / 3) + 1 != fold' |
      write_data_directory "$out/enroll"
    enrol "$out/templates" "$out/enroll"
    for tolerance in "${tolerances[@]}"; do
      recognise "$out/$tolerance.hyp" "$out/templates" "$work/data/by-speaker/$1/test" --tolerance "$tolerance"
    done
  done
}

test_malay_voice() {
  local out=$work/malay/$1
  job "$out/data" speak_malay "$1" "$takes" "$out/data"
  enrol "$out/templates" "$out/data/enroll"
  recognise_both_ways "$out/clean" "$out/templates" "$out/data/test"
}

test_in_malay() {
  local voices
  IFS=, read -r -a voices <<<"$malay_voices"
  in_parallel test_malay_voice "${voices[@]}"
}
