#!/usr/bin/env bash
# Parakeet as it comes, on the tasks with no grammar, beside transformers and ONNX Runtime. The peers
# search greedily, and their start-up is not counted.
# usage: [SPEAKERS=REGEX] [EVERY=N] bench/parakeet.sh TASKS
source "$(dirname "$0")/common.sh"
source "$root/bench/peers.sh"

peer=("$python" "$root/bench/parakeet_peer.py" "$(quietly "$MEANT" fetch parakeet)" "$peers/parakeet")
[[ -f $peers/parakeet/step-8-bit.onnx ]] || quietly "${peer[@]}" export

mkdir all
for data in "$tasks"/*/*/test; do
  speaker=${data%/test}
  [[ ! -e ${speaker%/*}/lm.arpa && ! -e ${speaker%/*}/language && ${speaker#"$tasks"/} =~ ${SPEAKERS:--open/} ]] || continue
  sample_of "$data" test
  for file in wav.scp text; do cat "test/$file" >>"all/$file"; done
done
measure own "$MEANT" transcribe --jobs 1 --pretrained parakeet --method pretrained --data all >own.hyp
for runtime in transformers floats 8-bit; do
  quietly "${peer[@]}" $runtime <all/wav.scp >peer.hyp
  figure "Parakeet, CPU s for $(wc -l <all/text) recordings, beside $([[ $runtime == transformers ]] ||
    echo "ONNX Runtime, ")$runtime" "$(<own.cpu)" "$(tail -n 1 messages)" "at most 0.67"
  figure "  word errors, %" "$(word_error_rate all/text own.hyp)" "$(word_error_rate all/text peer.hyp)" "at most 1"
done
