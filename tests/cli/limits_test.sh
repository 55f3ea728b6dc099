#!/usr/bin/env bash
# Past each limit the refusal is clear, in 400 MB of address space and 10 s of CPU time.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
command -v sox >/dev/null || skip "sox is absent"

capped() { (ulimit -v 400000 -t 10 && exec timeout 300 "$MEANT" "$@" --jobs 1); }
echo "a yes" >text
capped score text text &>/dev/null || skip "this build cannot start under a cap on memory"
refused() { expect_failure 1 "$1" capped "${@:2}"; }

# Size. The files are sparse, or joined from copies of one small gzip stream.
head -c 17M <(yes "a b") >huge.txt
truncate -s 3G huge.txt
refused "huge.txt: is larger than the limit of 2 GiB" score huge.txt text
refused "huge.txt: is larger than the limit of 2 GiB" transcribe --profile huge.txt x.wav
truncate -s 1G zeros.txt
for file in zeros.txt /dev/zero; do refused "$file: is not a text file" score $file text; done
refused "is too large for the memory that is free" score <(yes) text

head -c 20M <(yes) | gzip >part.gz
for _ in {1..500}; do cat part.gz; done >bomb.gz
bomb="unpacks to more than the limit of 200 times its size"
refused "bomb.gz: $bomb" score bomb.gz text
refused "bomb.gz: $bomb" graph --lexicon <(echo "a AH") --lm bomb.gz --out graph
refused "bomb.gz: $bomb" features --convert bomb.gz
gzip <bomb.gz >twice.gz
refused "twice.gz: $bomb" score twice.gz text

# Sizes that a header only claims.
printf 'a \0BFM \4\0\0\0\1\4\20\0\0\0' >claims.ark
refused "claims.ark: at byte 17, the file is cut short" features --convert claims.ark
printf '\177\0\0\0\0\1\206\240\0\64\0\11' >claims.htk
refused "over the limit of 2 GiB" features --convert claims.htk

# Lines.
{ cat text && head -c 17M /dev/zero | tr '\0' x; } >long.txt
refused "long.txt:2: the line is longer than the limit of 16 MiB" score long.txt text
refused ":1: the line is longer than the limit of 16 MiB" score <(tr '\0' x </dev/zero) text
{ printf a && printf ' AH%.0s' {0..1000}; } >long.lex
refused 'long.lex:1: "a" has more than the limit of 1000 phones' transcribe --lexicon long.lex x.wav

# Sample rates.
for rate in 1000 800000; do
  sox -n -r $rate -b 16 odd.wav synth 0.1 sine 100
  refused "odd.wav: its sample rate of $rate Hz is not between 2000 and 768000" features odd.wav
done
refused "sample rate" features --sample-rate 2000000000 odd.wav

# Durations, as a header with no sizes and then so many hours of 8-bit samples.
for hours in 3 49; do
  printf 'RIFF\0\0\0\0WAVEfmt \20\0\0\0\1\0\1\0\100\37\0\0\100\37\0\0\1\0\10\0data\0\0\0\0' >$hours.wav
  truncate -s $((hours * 3600 * 8000)) $hours.wav
done
refused "49.wav: is longer than the limit of 48 hours" transcribe --lexicon <(echo "a AH") 49.wav
refused "3.wav: is over the limit for a recording that is used whole, 2 hours" features 3.wav
# The limits are on what is read, so a segment may lie anywhere.
echo "long 49.wav" >wav.scp
echo "late long 175000 175001" >segments
expect_equal "$(capped features --data . | wc -l)" 99
