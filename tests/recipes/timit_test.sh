#!/usr/bin/env bash
# TIMIT: SPHERE in .WAV files, the SA sentences, the core test, and 61 phones folded to 48 and 39.
source "$(dirname "$0")/support.sh"

# usage: sentence PATH TEXT PHONE...
sentence() {
  local phone start=0
  speak "corpus/$1.WAV" "$2" -t sph
  put "corpus/$1.TXT" "0 16000 $2"
  put "corpus/$1.WRD" "0 16000 ${2%% *}"
  for phone in h# "${@:3}" h#; do echo "$start $((start += 800)) $phone"; done >"corpus/$1.PHN"
}
dog=("the dog is washing" dh ax dcl d ao gcl g q ix z pau w aa sh epi ix eng)
cat=("a cat has measles" ax-h kcl k ae tcl t hv ae z em iy zh el z)
sentence TRAIN/DR1/FCJF0/SA1 yes y eh s
sentence TRAIN/DR1/FCJF0/SI648 "${dog[@]}"
sentence TRAIN/DR2/MARC0/SX18 "${cat[@]}"
sentence TEST/DR1/MDAB0/SA2 yes y eh s
sentence TEST/DR1/MDAB0/SI1039 "${cat[@]}"
sentence TEST/DR1/MDAB0/SX49 "${dog[@]}"
sentence TEST/DR1/FAKS0/SX43 "${dog[@]}"

recipe timit corpus work
expect_listing work train "FCJF0 SI648.WAV DH AX VCL D AO VCL G IX Z W AA SH EPI IX NG" \
  "MARC0 SX18.WAV AX CL K AE CL T HH AE Z M IY ZH EL Z"
expect_listing work enroll "MDAB0 SI1039.WAV AH CL K AE CL T HH AE Z M IY SH L Z"
expect_listing work test "MDAB0 SX49.WAV DH AH CL D AA CL G IH Z W AA SH CL IH NG"
expect_equal "$(grep -E '^(AA|CL) ' work/lang/lexicon.txt | sort | xargs)" "AA AA AA AO CL CL CL EPI CL VCL"
expect_no_match "$(<work/standard/words.hyp)" '\b(AO|AX|EL|IX|ZH|EPI|VCL)\b'
grep -Eq '^measure .*phone error rate .*: [0-9.]+% \[ [0-9]+ / 29,' work/results/about
expect_results work MDAB0:1
expect_same_in_other_case timit corpus work lower
