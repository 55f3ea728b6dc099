#!/usr/bin/env bash
# usage: prepare.sh CORPUS FOLDER READERS TEST_RECORDINGS
source "$(dirname "$0")/../../../recipes/preparation.sh"

say credit "LibriSpeech: Panayotov, Chen, Povey and Khudanpur; CC BY 4.0."
readers=$(find_file SPEAKERS.TXT)
[[ -z $readers ]] || awk -F '[ |]+' '$1 ~ /^[0-9]+$/ { print "sex\t" $1 " " $2 }' <"$readers"

# The first readers that have enough to read. Each is tested on their last recordings, and trained
# on their first.
"$root/egs/librispeech/local/prepare.sh" "$CORPUS" "$FOLDER" | sort -t $'\t' -k 3,3 |
  awk -F '\t' -v OFS='\t' -v most="$3" -v tests="$4" '
    NF == 5 { lines[++count] = $0; left[$2]++ }
    END {
      for (i = 1; i <= count; i++) {
        $0 = lines[i]
        if (!($2 in used)) used[$2] = left[$2] >= 2 * tests && ++readers <= most
        $1 = left[$2]-- > tests ? "enroll" : "test"
        if (used[$2]) print
      }
    }'
