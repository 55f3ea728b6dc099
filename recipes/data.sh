# shellcheck shell=bash disable=SC2154  # stages.sh joins these files
# The first stage: from a corpus's listing (see listing.awk) to Kaldi data directories.
#
#   data/listing                           the recordings that can be used, and the other facts
#   data/speakers                          `FOLDER NAME` for each speaker to enrol and test
#   data/{train,standard}/                 where the corpus has them
#   data/by-speaker/FOLDER/{test,enroll-N}/

# usage: listed KEY      prints the values of the listing's lines with this key
listed() { sed -n "s/^$1\t//p" "$work/data/listing"; }

# Writes a data directory from a listing's recordings on standard input. Its `audio` file has the
# recordings' sizes and times, so that a changed recording makes jobs stale.
write_data_directory() {
  mkdir -p "$1"
  sort -t $'\t' -k 3,3 | OUT=$1 awk -F '\t' '{
    print $3, $4 >(ENVIRON["OUT"] "/wav.scp")
    print $3, $5 >(ENVIRON["OUT"] "/text")
    speaker = $2
    gsub(/[^!-~]/, "_", speaker)
    print $3, speaker >(ENVIRON["OUT"] "/utt2spk")
    print $4
  }' | xargs -r -d '\n' stat -L -c '%s %y' >"$1/audio"
}

# usage: write_speaker DATA FOLDER NAME
write_speaker() {
  local out=$1/by-speaker/$2 own size usable=() pool
  own=$(NAME=$3 awk -F '\t' 'NF == 5 && $2 "" == ENVIRON["NAME"]' "$1/listing")
  grep -a ^test <<<"$own" | write_data_directory "$out/test"
  pool=$(grep -ac ^enroll <<<"$own")
  for size in $sizes; do ((size > pool)) || usable+=("$size"); done
  for size in "${usable[@]:-$pool}"; do
    grep -a -m "$size" ^enroll <<<"$own" | write_data_directory "$out/enroll-$size"
  done
  echo "${usable[*]:-$pool}" >"$out/sizes"
  echo "$3: enrolment sizes $(<"$out/sizes"); $(wc -l <"$out/test/text") to test"
}

# usage: prepare_data [ARGUMENT...]      for the corpus's local/prepare.sh
# It is quick and always done, which is how a change in the corpus is noticed.
prepare_data() {
  local new=$work/.data role folder name skipped
  rm -rf "$new" && mkdir "$new"
  MEANT=$program "$egs/local/prepare.sh" "$corpus" "$work/local" "$@" >"$new/offered"
  awk -F '\t' 'NF == 5 { print $4 }' "$new/offered" |
    { xargs -r -d '\n' stat -L --printf '%n\t%s\n' 2>/dev/null || true; } >"$new/bytes"
  BYTES=$new/bytes awk -F '\t' -f "$recipes/check_listing.awk" <"$new/offered" >"$new/listing"
  rm "$new/offered" "$new/bytes"
  WANTED=$speakers awk -F '\t' -v most="${max_speakers:-0}" -f "$recipes/choose_speakers.awk" \
    <"$new/listing" >"$new/speakers"

  for role in train standard; do
    ! grep -aq "^$role"$'\t' "$new/listing" ||
      grep -a "^$role"$'\t' "$new/listing" | write_data_directory "$new/$role"
  done
  while read -r folder name; do write_speaker "$new" "$folder" "$name"; done <"$new/speakers"
  rm -rf "$work/data" && mv "$new" "$work/data"

  skipped=$(grep -ac '; skipped$' "$stage_log" || true)
  progress "speakers to enrol: $(wc -l <"$work/data/speakers"); skipped, and named in the log: $skipped"
}
