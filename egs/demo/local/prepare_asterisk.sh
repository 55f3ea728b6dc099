#!/usr/bin/env bash
# Makes enroll/, test/ and lm.txt from Asterisk's English prompts (Allison Smith, CC BY-SA 3.0).
# usage: prepare_asterisk.sh FOLDER
set -euo pipefail
export LC_ALL=C
out=${1:?usage: prepare_asterisk.sh FOLDER}
sounds=/usr/share/asterisk/sounds/en_US_f_Allison
cmudict=/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict
transcripts=/usr/share/doc/asterisk-core-sounds-en/core-sounds-en.txt.gz

rm -rf "$out/enroll" "$out/test"
mkdir -p "$out"/{enroll,test}

# Slim images leave out /usr/share/doc, but the package still holds it.
if [[ ! -f $transcripts ]]; then
  transcripts=$out/package$transcripts
  if [[ ! -f $transcripts ]]; then
    (cd "$out" && apt-get -qq download asterisk-core-sounds-en >&2) || {
      echo "The prompts' transcripts could not be fetched; run apt-get update and try again." >&2
      exit 1
    }
    dpkg-deb --extract "$out"/asterisk-core-sounds-en_*.deb "$out/package"
    rm "$out"/asterisk-core-sounds-en_*.deb
  fi
fi

gzip -dc "$transcripts" |
  OUT=$out SOUNDS=$sounds awk -f "$(dirname "$0")/split_prompts.awk" "$cmudict" -
