#!/usr/bin/env bash
# meant serve beside the command line, with $MEANT_PRETRAINED or whisper-small, on one speaker's test.
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
model=${MEANT_PRETRAINED:-whisper-small}
quietly "$MEANT" fetch "$model" >/dev/null
speakers=("$tasks"/dysarthric-open/*/test)
as_wav "${speakers[0]}" audio
python3 "$root/bench/serving.py" "$MEANT" "$model" audio | while IFS=$'\t' read -r -a row; do figure "${row[@]}"; done
