#!/usr/bin/env bash
# A recipe with --pretrained compares seven methods, and teaches Whisper at the largest size alone.
source "$(dirname "$0")/support.sh"
HF_HUB_OFFLINE=1 meant fetch whisper-tiny &>/dev/null || skip "whisper-tiny is absent"

n=0
for text in "the cat is chasing the dog" "the dog is washing the cat" "the cat is washing the dog" \
  "the dog is chasing the cat"; do
  speak "corpus/anna/$((++n)).wav" "$text"
  put "corpus/anna/$n.txt" "$text"
done

recipe custom corpus work --sizes 1,2 --pretrained whisper-tiny --enroll-options "--without network-adaptation"
expect_equal "$(cut -d , -f 2,3 work/results.csv | sed 1d | xargs)" \
  "$(echo {base,mllr,metamodel,wfst},{1,2} {pretrained,tuned},2 best,{1,2})"
expect_contains "$(<work/results/anna/2/best.hyp)" "the dog is washing the cat"
expect_equal "$(grep -cE '^(pretrained|tuned|best) +mllr ' said)" 3
expect_contains "$(<said)" "best has the HMMs alone"
expect_contains "$(<work/report.html)" "the pretrained models as they come"
