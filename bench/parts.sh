#!/usr/bin/env bash
# The parts on their own: MFCCs, Gaussians, the MLP and the corrector.
# usage: bench/parts.sh TASKS
source "$(dirname "$0")/common.sh"

"$programs/bench-kernels" "$root/models/english-16k.model"

as_wav "$tasks/an4/train" audio
for _ in 1 2 3; do
  measure ours "$MEANT" features --jobs 1 --format binary audio/*.wav >features.ark
  # The same work: 13 cepstra from 23 filters, with no noise removal and no frames dropped.
  measure peer sphinx_fe -c audio/ids -di audio -ei wav -do audio -eo mfc -mswav yes \
    -samprate 16000 -nfilt 23 -lowerf 20 -upperf 8000 -wlen 0.025 -transform dct -lifter 22 \
    -remove_noise no -remove_silence no >/dev/null
done
figure "MFCCs, CPU s, beside sphinx_fe" "$(median ours.cpu)" "$(median peer.cpu)" "at most 0.33"

# OpenFst composes everything, so only a small vocabulary is within its reach.
task=$tasks/simulated
speakers=("$task"/*/)
quietly "$MEANT" enroll --data "${speakers[-1]}/enroll" --lexicon "$task/lexicon.txt" \
  --lm "$task/lm.arpa" --out profile
"$programs/bench-correction" profile "${speakers[-1]}/test"
