#!/usr/bin/env bash
# `meant lm`, from each kind of input.
source "$(dirname "$0")/../support/cli.sh"

printf '%s\n' 'A B' 'A' >clean.txt
expect_contains "$(meant lm --text clean.txt --out clean.arpa 2>&1)" '2 words, from 2 sentences'
# Witten-Bell: P(A) = (2 + 1) / 8, so P(A | <s>) = (2 + 3/8) / 3.
expect_near "$(awk '$2 == "<s>" && $3 == "A" { print 10 ^ $1 }' clean.arpa)" 0.79167 0.0001

mkdir kaldi folder
printf '\xef\xbb\xbf"A, b."\r\n\r\n...\r\na!' | gzip >typed.gz
printf '%s\n' 'u1 a b' 'u2 A' 'u3' >kaldi/text
touch folder/{1,2}.wav
echo 'A b.' >folder/1.txt
echo 'a' >folder/2.lab
for input in --text=typed.gz --data=kaldi --data=folder; do
  meant lm "$input" --out other.arpa 2>/dev/null
  cmp clean.arpa other.arpa
done

printf '%s\n' 'a AH' 'sea S IY' '!sil SIL' >lexicon.txt
expect_contains "$(meant lm --text clean.txt --lexicon lexicon.txt --order 3 --out 3.arpa 2>&1)" \
  'lexicon.txt lacks 1 word of the text: b'
expect_equal "$(awk '/2-grams/ { exit } /^-/ { printf "%s ", $2 }' 3.arpa)" '<s> </s> a b sea '
expect_contains "$(cat 3.arpa)" '<s> a b'

echo '?' >none.txt
expect_failure 1 'none.txt: holds no words' meant lm --text none.txt --out none.arpa
expect_failure 2 'either --text or --data' meant lm --out none.arpa
expect_failure 2 '--order must be' meant lm --text clean.txt --order 0 --out none.arpa
expect_failure 2 'overwrite the input' meant lm --text clean.txt --out ./clean.txt
[[ ! -e none.arpa ]] || fail "a refused run left a file"
