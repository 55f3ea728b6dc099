#!/usr/bin/env bash
# Transcribes a data directory with PocketSphinx's general English model and language model.
# usage: recognise.sh MODELS DATA OUT [POCKETSPHINX_FLAG...]
# Makes OUT/words.trn and OUT/lattices/ID.lat. A relative path in wav.scp is beside that file.
set -euo pipefail
models=$1 data=$2 out=$3

mkdir -p "$out/wav" "$out/lattices"
while read -r id path || [[ -n $id ]]; do
  [[ -n $id ]] || continue
  [[ $path == /* ]] || path=$data/$path
  sox -R "$path" -c 1 -b 16 -r 16000 -e signed -L -t raw "$out/wav/$id.raw"
  echo "$id"
done <"$data/wav.scp" >"$out/wav/ids"

pocketsphinx_batch -hmm "$models/en-us" -lm "$models/en-us.lm.bin" \
  -dict "$models/cmudict-en-us.dict" -adcin yes -cepdir "$out/wav" -cepext .raw \
  -ctl "$out/wav/ids" -hyp "$out/words.trn" -outlatdir "$out/lattices" -outlatfmt htk "${@:4}"
rm -r "$out/wav"
