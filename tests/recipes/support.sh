# shellcheck shell=bash
# What the recipes' tests share. Their corpora are a few sentences from a Flite voice.
source "$(dirname "${BASH_SOURCE[0]}")/../support/cli.sh"
export LC_ALL=C

# usage: speak FILE TEXT [SOX_OPTION...]      WAV, unless the options give another type
speak() {
  local spoken=$scratch/spoken/${2//[^A-Za-z]/_}.wav
  mkdir -p "${1%/*}" "${spoken%/*}"
  [[ -f $spoken ]] || flite -voice kal16 -t "$2" -o "$spoken"
  if (($# > 2)); then sox -R "$spoken" "${@:3}" "$1"; else cp "$spoken" "$1"; fi
}

# usage: put FILE LINE...
put() {
  mkdir -p "${1%/*}"
  printf '%s\n' "${@:2}" >"$1"
}

# Stands a tiny model in for the default ones, which would make the tests slow.
use_tiny_model() {
  local text n=0
  for text in "the cat is chasing the dog" "the dog is washing the cat" "zero one two three yes no"; do
    speak "$scratch/tiny/$((++n)).wav" "$text"
    put "$scratch/tiny/$n.txt" "$text"
  done
  export MEANT_MODELS=$scratch/models
  mkdir -p "$MEANT_MODELS"
  meant train --data "$scratch/tiny" --lexicon /usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict \
    --out "$MEANT_MODELS/english-16k.model" 2>/dev/null
  cp "$MEANT_MODELS"/english-{16k,8k}.model
}

# usage: recipe NAME CORPUS WORK OPTION...      what it tells the user is left in ./said
recipe() {
  "$root/egs/$1/run.sh" --corpus "$2" --work "$3" --lambdas 0.5 "${@:4}" >"$scratch/said" 2>&1 ||
    fail "egs/$1 failed: $(<"$scratch/said")"
}

# usage: listing WORK ROLE      prints `SPEAKER FILE WORDS` lines, in upper case
listing() {
  awk -F '\t' -v role="$2" '$1 == role && NF == 5 { sub(/.*\//, "", $4); print toupper($2 " " $4 " " $5) }' \
    "$1/data/listing"
}

# usage: expect_listing WORK ROLE LINE...
expect_listing() { expect_equal "$(listing "$1" "$2")" "$(printf '%s\n' "${@:3}")"; }

# usage: expect_results WORK SPEAKER:SIZE...      a row for each with each method, and no other
expect_results() {
  local each method
  expect_equal "$(sed 1d "$1/results.csv" | tr -d '\r' | cut -d , -f 1-3 | sort)" "$(
    for each in "${@:2}"; do
      for method in base mllr metamodel wfst best; do echo "${each%:*},$method,${each##*:}"; done
    done | sort
  )"
  expect_contains "$(<"$1/report.html")" '<svg'
}

# usage: expect_same_in_other_case NAME CORPUS WORK upper|lower
# Copies the corpus with every name in that case, and prepares it with the other awk.
expect_same_in_other_case() {
  local file copy role
  while IFS= read -r file; do
    if [[ $4 == upper ]]; then copy=$2-$4/${file^^}; else copy=$2-$4/${file,,}; fi
    mkdir -p "${copy%/*}"
    cp "$2/$file" "$copy"
  done < <(find "$2" -type f -printf '%P\n')
  AWK=gawk recipe "$1" "$2-$4" "$3-$4" --stop-stage 1
  expect_equal "$(for role in train standard enroll test; do listing "$3-$4" $role | sed "s/^/$role /"; done)" \
    "$(for role in train standard enroll test; do listing "$3" $role | sed "s/^/$role /"; done)"
  cmp "$3/lang/lm.arpa" "$3-$4/lang/lm.arpa"
}

export AWK=mawk
