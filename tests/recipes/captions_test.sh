#!/usr/bin/env bash
# egs/captions on a few sentences from four simulated readers: two low voices and two high.
# shellcheck source=tests/recipes/support.sh
source "$(dirname "$0")/support.sh"

sentences=("the cat is chasing the dog" "the dog is washing the cat" "the cat is washing the dog")
for reader in 11:0 12:700 13:50 14:650; do
  id=${reader%:*}
  for n in 0 1 2; do
    speak ./said.wav "${sentences[n]}"
    mkdir -p "corpus/$id/1"
    sox -R said.wav "corpus/$id/1/$id-1-000$n.flac" pitch "${reader#*:}"
    echo "$id-1-000$n ${sentences[n]^^}" >>"corpus/$id/1/$id-1.trans.txt"
  done
done
put corpus/SPEAKERS.TXT ";ID |SEX| SUBSET" "11 | M | train" "12 | F | train" "13 | M | train" "14 | F | train"

"$root/egs/captions/run.sh" --corpus corpus --work work --test-recordings 1 --clusters 2 \
  --train-options "--context mono --gaussians 150" >said 2>&1 || fail "$(<said)"

# The like voices are clustered, and the outside reader is in no shared training.
for band in wide telephone; do
  expect_equal "$(sed 's| .*/| |' work/exp/$band/clusters | xargs)" \
    "1 M11.captions 2 F12.captions 1 M13.captions"
  expect_equal "$(cut -d ' ' -f 1 work/exp/$band/data/all/text | xargs)" \
    "11-1-0000 11-1-0001 12-1-0000 12-1-0001 13-1-0000 13-1-0001"
  expect_contains "$(<work/log/exp/$band/heard/clustered-context/F14.log)" cluster-2.captions
  for system in {dependent,clustered,independent}-{context,voting} gmm; do
    expect_equal "$(grep -c "^$band,$system," work/results.csv)" 6
  done
done

expect_contains "$(<work/log/exp/telephone/heard/nearest-1/F14.log)" F12.captions

# A row agrees with scoring its recordings alone.
grep ^14- work/exp/reference >reference
expect_equal "$(awk -F , '/^telephone,dependent-voting,outside,/ { print $5, "/", $4 "," }' work/results.csv)" \
  "$(meant score reference work/exp/telephone/heard/dependent-voting/F14 | cut -d ' ' -f 4-6)"
expect_contains "$(<work/report.html)" "Sammon map of the speakers"
