#!/usr/bin/env bash
source "$(dirname "$0")/../../../recipes/preparation.sh"

# usage: loudness FILE big|little
loudness() { od -An -v -td2 -w2 --endian="$2" "$1" | awk '{ sum += $1 < 0 ? -$1 : $1 } END { printf "%.0f", sum }'; }

# Two releases hold bare samples, one in each byte order. Read in the wrong order, speech is loud noise.
wrap_raw_audio() {
  local raw wav order=''
  while IFS= read -r raw; do
    wav=${raw##*/}
    wav=$FOLDER/${wav%.*}.wav
    [[ ! -e $wav || $raw -nt $wav || $raw -ot $wav ]] || continue
    command -v sox >/dev/null || die "$raw has no header, and SoX is needed to give it one: apt install sox"
    if [[ -z $order ]]; then
      if (($(loudness "$raw" big) < $(loudness "$raw" little))); then order=big; else order=little; fi
    fi
    sox -t raw -r 16000 -e signed -b 16 -c 1 --endian "$order" "$raw" "$wav"
    touch -r "$raw" "$wav"
  done < <(find -L "$CORPUS" -type f -iname '*.raw' ! -name '.*')
}

say title AN4
say credit "CMU Census database (AN4): Carnegie Mellon University."
say note "These speakers have typical speech."
say lexicon "$(find_file an4.dic)"
say bigram train
wrap_raw_audio
read_layout
