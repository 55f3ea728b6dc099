#!/usr/bin/env bash
# The page's stream: how soon words appear, and what an hour of a quiet room costs.
# usage: [PROFILES=DIR] bench/listening.sh TASKS
source "$(dirname "$0")/common.sh"
pretrained=${PRETRAINED:-parakeet,whisper-small}
quietly "$MEANT" fetch "$pretrained" >/dev/null
"$root/tools/install.sh" python-tests
python=${XDG_CACHE_HOME:-$HOME/.cache}/meant/python/bin/python

speakers=("$tasks"/dysarthric-open/*a)
speaker=${speakers[1]}
profile=${PROFILES:-$scratch}/${speaker##*/}.profile
[[ -e $profile ]] || quietly "$MEANT" enroll --data "$speaker/enroll" --pretrained "$pretrained" --out "$profile"
EVERY=4 sample_of "$speaker/test" test
as_wav "$PWD/test" audio
"$python" -B "$root/bench/listening.py" "$MEANT" "$profile" audio/*.wav |
  while IFS=$'\t' read -r -a row; do figure "${row[@]}"; done
