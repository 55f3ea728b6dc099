#!/usr/bin/env bash
source "$(dirname "$0")/../../../recipes/preparation.sh"

# usage: list_directory SPEAKER ROLE
list_directory() {
  local data=$CORPUS/$1/$2 id audio words
  [[ ! -e $data/segments ]] || die "$data/segments: this recipe needs one file for each take"
  while IFS=$'\t' read -r id audio words; do
    [[ $audio == /* || ! -e $data/$audio ]] || audio=$data/$audio
    printf '%s\t' "$2" "$1" "$id" "$(realpath -m -- "$audio")" && echo "$words"
  done < <(DATA=$data awk -f "$recipes/listing.awk" -f "$(dirname "$0")/directory.awk" </dev/null)
}

enrolments=("$CORPUS"/*/enroll/wav.scp)
((${#enrolments[@]} > 0)) || exec "$root/egs/fsdd/local/prepare.sh" "$@"
say title "${CORPUS##*/}"
for speaker in "${enrolments[@]%/enroll/wav.scp}"; do
  list_directory "${speaker##*/}" enroll
  list_directory "${speaker##*/}" test
done
