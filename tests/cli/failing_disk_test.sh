#!/usr/bin/env bash
# Killed, or out of disk, while `train` or `enroll` writes: the old file is whole, or there is none.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/small_speaker.sh
source "$root/tests/support/small_speaker.sh"

# LD_PRELOAD splits at spaces, which the checkout's path may have.
cp "${MEANT%/*}/../lib/libfailing-disk.so" .
# usage: with FAILURE COMMAND...
with() {
  FAILURE=$1 FAILING_FOLDER=$(realpath out) LD_PRELOAD=./libfailing-disk.so "$MEANT" "${@:2}"
}

train=(train --data takes --lexicon lexicon.txt --gaussians 50)
enroll=(enroll --data takes --model small.model --lexicon lexicon.txt)
meant "${train[@]}" --out small.model 2>/dev/null
echo "what an earlier run made" >old

for command in "${train[*]}" "${enroll[*]}"; do
  read -ra run <<<"$command"
  for moment in write sync; do
    rm -rf out && mkdir out && cp old out/file
    expect_failure 1 "out/file: cannot write: no space" with full-at-$moment "${run[@]}" --out out/file
    cmp old out/file
    expect_equal "$(ls -A out)" file

    expect_failure 137 "" with kill-at-$moment "${run[@]}" --out out/file
    cmp old out/file
  done
  expect_failure 137 "" with kill-at-write "${run[@]}" --out out/new
  expect_equal "$(ls out)" file

  # Whatever the killed runs left is no obstacle, and the mock alone changes nothing.
  with nothing "${run[@]}" --out out/file 2>/dev/null
  [[ ${run[0]} != train ]] || cmp small.model out/file
done
expect_equal "$(meant transcribe --profile out/file new.wav 2>/dev/null)" "new $new_sentence"
# Not even part of a profile is ever open to others.
expect_empty "$(find out -type f -perm /077)"

# Training also keeps features in $TMPDIR.
cp old kept.model
TMPDIR=$PWD/out expect_failure 1 "set TMPDIR to a folder with room" \
  with full-at-write "${train[@]}" --out kept.model
cmp old kept.model
