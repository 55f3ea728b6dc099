#!/usr/bin/env bash
# Enrolling and correcting from another recogniser's output.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

# A simulated speaker who says T for K, as a recogniser of words would write it.
pairs=(cape:tape key:tea call:tall kin:tin cool:tool cart:tart can:tan cough:toff)
n=0
for pair in "${pairs[@]}"; do
  echo "u$((++n)) the ${pair%:*}" >>truth
  printf '{"id": "u%d", "text": " The %s."}\n' $n "${pair#*:}" >>heard.jsonl
done
printf 'the %s\n' "${pairs[@]%:*}" cone phone tone cone >phrases.txt
meant lm --text phrases.txt --out lm.arpa

notes=$(meant enroll --heard heard.jsonl --text truth --lm lm.arpa --out words.profile 2>&1)
expect_contains "$notes" "enrolled from 8 of 8 utterances, read as words"
expect_contains "$notes" "over 16 words: own 50%"
expect_contains "$notes" "K is heard as T (8 of 8 times)"
expect_equal "$(stat -c %a words.profile)" 600

correct() { meant correct --profile words.profile "$@" | tr '[:upper:]' '[:lower:]'; }
echo 'new The tone' >new.txt
expect_equal "$(correct new.txt)" "new the cone"
expect_equal "$(correct --method identity new.txt)" "new the tone"
expect_equal "$(echo 'the tone (new)' | correct -)" "new the cone"
printf '%s\n' 'new-2 the tone' 'new-1 the stone' >ranked.txt
expect_equal "$(correct --ranked-ids ranked.txt)" "new the cone"
mkdir lattices
printf '%s\n' 'N=3 L=3' 'J=0 S=0 E=1 W=the' 'J=1 S=1 E=2 W=tone a=-400' 'J=2 S=1 E=2 W=phone a=-20' |
  gzip >lattices/new.lat.gz
expect_equal "$(correct lattices)" "new the phone"

# Two utterances are no evidence, and nor are those that the recogniser got right.
head -n 2 heard.jsonl >two.jsonl
for heard in two.jsonl truth; do
  notes=$(meant enroll --heard $heard --text truth --lm lm.arpa --out words.profile 2>&1)
  expect_contains "$notes" "will be left as they are"
done
expect_equal "$(echo 'new Any words, at all' | correct - 2>/dev/null)" "new any words at all"

# CTC posteriors over IPA tokens, which the profile remembers.
printf '%s\n' 'CAP K AE P' 'TAP T AE P' 'KEY K IY' 'TEA T IY' >lexicon.txt
printf '%s\n' '<blank>' æ iː k p t >tokens.txt
posteriors() {
  echo "$1 ["
  for token in "${@:2}"; do
    for column in 0 1 2 3 4 5; do printf ' %s' $((column == token ? 6 : 0)); done
    echo
  done
  echo ']'
}
for n in 1 2 3 4; do posteriors "a$n" 5 5 1 0 4 && posteriors "b$n" 0 5 2 2; done >posteriors.ark
for n in 1 2 3 4; do printf '%s\n' "a$n CAP" "b$n KEY"; done >said
notes=$(meant enroll --heard posteriors.ark --symbols tokens.txt --text said --lexicon lexicon.txt \
  --out ipa.profile 2>&1)
expect_contains "$notes" "read as IPA"
expect_equal "$(posteriors new 5 2 0 5 1 4 | meant correct --profile ipa.profile -)" "new KEY CAP"
expect_equal "$(echo "new ˈtiːtæp" | meant correct --profile ipa.profile -)" "new KEY CAP"

expect_failure 1 "has no words of its own" meant correct --profile ipa.profile --method own new.txt
expect_failure 1 "is a correction profile, not a profile" meant transcribe --profile ipa.profile x.wav
expect_failure 1 "give --ranked-ids" meant enroll --heard ranked.txt --text new.txt --out x
expect_failure 2 "--heard needs --text" meant enroll --heard new.txt --out x
expect_failure 2 "leave out --data" meant enroll --heard new.txt --text truth --data . --out x
expect_failure 2 "has its own transducers" meant correct --profile ipa.profile --beam 3 new.txt
expect_failure 2 "give either --profile" meant correct new.txt
