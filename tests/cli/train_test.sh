#!/usr/bin/env bash
# Training from nothing on a simulated speaker, and transcribing with no profile.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
# shellcheck source=tests/support/speaker.sh
source "$root/tests/support/speaker.sh"

make_speaker --severity none --enroll 24 --test 1
train() { meant train --data s/enroll --lexicon lexicon.txt "$@"; }
# Several speakers make several shards.
awk '{ print $1, "speaker" NR % 3 }' s/enroll/text >s/enroll/utt2spk

# A runner that goes through the shards backwards, and does one a second time, as a retry may.
cat >runner <<'END'
#!/usr/bin/env bash
for ((index = $1 - 1; index >= 0; index--)); do "${@:2}" "$index" || exit; done
"${@:2}" 0
END
chmod +x runner

# The same bytes on any number of threads or processes, and a model that knows its training speech.
for kind in "--algorithm viterbi" "--algorithm baum-welch" "--context tri"; do
  read -ra flags <<<"$kind"
  for jobs in 1 2; do
    train "${flags[@]}" --gaussians 200 --jobs $jobs --out $jobs.model 2>/dev/null
    meant transcribe --model $jobs.model --lexicon lexicon.txt --lm lm.arpa --data s/enroll \
      --jobs $jobs --format json >$jobs.json 2>/dev/null
  done
  cmp 1.model 2.model
  cmp 1.json 2.json
  train "${flags[@]}" --gaussians 200 --cmd ./runner --out 3.model 2>/dev/null
  cmp 1.model 3.model
  meant transcribe --model 1.model --data s/enroll >words.txt 2>/dev/null
  errors=$(word_errors s/enroll/text words.txt)
  ((errors <= 7)) || fail "$kind: $errors errors in the 144 words that it was trained on"
done

# A runner's faults are told, and leave neither a model nor shards.
printf '%s\n' '#!/bin/sh' 'echo "the queue is closed" >&2' 'exit 1' >closed
chmod +x closed
expect_failure 1 "the queue is closed" train --cmd ./closed --out none.model
expect_failure 1 "shard 0 left no answer" train --cmd true --out none.model
expect_failure 1 "absent: there is no such program" train --cmd ./absent --out none.model
expect_empty "$(find . -maxdepth 1 -name 'none.*' -o -name '*.shards-*')"

# Recordings that cannot be used are named and skipped.
: >s/enroll/wav/s-001.wav
sox s/test/wav/*.wav s/enroll/wav/s-002.wav trim 0.3 0.1
notes=$(train --gaussians 130 --out some.model 2>&1)
expect_contains "$notes" "s-001.wav"
expect_contains "$notes" "too little for its 6 words; skipped"

# If that is all of them, the old model stays.
for wav in s/enroll/wav/*.wav; do : >"$wav"; done
expect_failure 1 "no recording can be used" train --out 1.model
cmp 1.model 2.model
head -c 5000 1.model >cut.model
expect_failure 1 "cut.model: the file is damaged" meant transcribe --model cut.model --data s/test
