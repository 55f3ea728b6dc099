#!/usr/bin/env bash
# Bounds on the word errors of whisper-tiny on real speech: Asterisk's telephone prompts (Allison
# Smith, CC BY-SA 3.0), as in the demo. Each lies about two points above what was measured, since
# near ties fall differently on another kind of processor.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"
HF_HUB_OFFLINE=1 meant fetch whisper-tiny &>/dev/null || skip "whisper-tiny is absent"
[[ -d /usr/share/asterisk/sounds/en_US_f_Allison ]] || skip "asterisk-core-sounds-en-wav is absent"
"$root/egs/demo/local/prepare_asterisk.sh" "$PWD"
meant lm --text lm.txt --out lm.arpa 2>/dev/null
cut -d' ' -f2- test/text | awk 'NR % 2' >phrases.txt
meant enroll --data enroll --pretrained whisper-tiny --out open.profile 2>/dev/null

# usage: errors FLAG...      in tenths of a percent
errors() {
  meant transcribe --profile open.profile --data test --format json "$@" 2>/dev/null >result.json
  jq -r '.id + " " + .text' result.json >result.txt
  meant score test/text result.txt | awk '$1 == "%WER" { printf "%d", 10 * $2; found = 1 } END { exit !found }'
}
# usage: at_most NAME VALUE MOST
at_most() {
  echo "$1: $2"
  (($2 <= $3)) || fail "$1 is $2, and may be at most $3"
}

pretrained=$(errors --method pretrained)
tuned=$(errors --method tuned)
best=$(errors)
at_most pretrained "$pretrained" 150
at_most tuned "$tuned" 50
at_most best "$best" $((tuned + 10))
listed=$(errors --phrases phrases.txt)
at_most "best with phrases" "$listed" 25
closed=$(errors --lm lm.arpa)
at_most "best with a bigram" "$closed" $((tuned + 10))

# A grammar that is given only now leaves the confidences true.
confidence=$(jq -s '[.[].words[].confidence] | 1000 * add / length' result.json)
expect_near "$confidence" $((1000 - closed)) 80
