#!/usr/bin/env bash
# Lists the recordings as `train`, or as `standard` for the unseen speakers. A `voice SPEAKER NAME`
# line gives an unseen speaker's vowels to a simulated voice; `times FILE` names a CTM of phones.
source "$(dirname "$0")/../../../recipes/preparation.sh"

if [[ -n $(find_file '*.phn') ]]; then
  say credit "TIMIT: Garofolo et al., Linguistic Data Consortium, LDC93S1."
  say title TIMIT
  say times "$FOLDER/phones.ctm"
  read_layout
  exit
fi

# Every fourth reader is unseen, from the first on.
"$root/egs/librispeech/local/prepare.sh" "$CORPUS" "$FOLDER" >"$FOLDER/librispeech"
grep -aE $'^(title|credit)\t' "$FOLDER/librispeech"
awk -F '\t' 'NF == 5' "$FOLDER/librispeech" | sort -t $'\t' -k 2,3 | awk -F '\t' -v OFS='\t' '
  !seen[$2]++ { unseen = ++readers % 4 == 1; if (unseen) print "voice", $2 " " $2 }
  { $1 = unseen ? "standard" : "train"; print }'
