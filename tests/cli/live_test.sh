#!/usr/bin/env bash
# Live audio: each sentence is printed once its pause of 0.5 s, and 0.2 s more, have been sent.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/sentences.sh
source "$root/tests/support/sentences.sh"
make_profile

# Each part is a sentence and 0.7 s of pause, all in faint noise. It starts with what is left of a
# longer pause.
for n in 1 2 3; do
  sox -D takes/$n.wav padded.wav pad 0.$((2 * n + 1))3 0.7
  sox -R -m -v 1 padded.wav -v 1 "|sox -R -n -r 16000 -p synth $(soxi -D padded.wav) pinknoise vol 0.003" \
    -b 16 -e signed $n.raw
done
cat {1,2,3}.raw | sox -V1 -t raw -r 16000 -b 16 -e signed -c 1 - -t wav - | cat >streamed.wav
head -c 44 streamed.wav >header
mkfifo audio words

# No clock decides: the next part is held back until the line has come. The wait only ends a hang.
# usage: converse FIRST_BYTES FLAG...
converse() {
  local n line
  meant transcribe "${@:2}" - <audio >words &
  exec 3>audio 4<words
  cat "$1" >&3
  for n in 1 2 3; do
    cat $n.raw >&3
    read -r -t 300 line <&4 || fail "sentence $n never came"
    expect_equal "$line" "stdin-000$n ${sentences[n - 1]}"
  done
  exec 3>&-
  expect_empty "$(cat <&4)"
  wait $!
}
converse header --profile s.profile
converse /dev/null --raw-rate 16000 "${language[@]}"

live() { meant transcribe --profile s.profile "$@" -; }
# The end of the stream ends a sentence, and a shorter pause than --pause does not.
expect_equal "$(live --pause 3 <streamed.wav)" "stdin-0001 ${sentences[*]}"
expect_equal "$(sox -V1 streamed.wav -r 48000 -c 2 -b 24 -t wav - | live | cut -d' ' -f2-)" \
  "$(cut -d' ' -f2- text)"
# Times count from the start of the stream.
expect_near "$(live --format ctm <streamed.wav | awk '$5 == "CALL" { print $3 }')" \
  "$(cat {1,2}.raw | wc -c | awk '{ print $1 / 32000 + 0.73 }')" 0.1
expect_empty "$(head -c 64000 /dev/zero | live --raw-rate 16000)"

expect_failure 1 "standard input: is not a WAV stream; give --raw-rate" live <1.raw
expect_failure 1 "standard input: is empty" live </dev/null
expect_failure 1 "sample rate of 16 Hz" live --raw-rate 16 <1.raw
expect_failure 2 "cannot be mixed" live takes/1.wav </dev/null
expect_failure 2 "are for live audio" meant transcribe --raw-rate 16000 1.raw
