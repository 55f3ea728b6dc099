#!/usr/bin/env bash
# meant score, on counts that are worked out by hand, and beside jiwer.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

# usage: errors REFERENCE HYPOTHESIS FLAG...      "errors/words"
errors() {
  echo "a $1" >one && echo "a $2" >other
  meant score one other "${@:3}" | awk '{ print $4 "/" $6 + 0 }'
}

# Other ways to write the same speech, in both directions. The reference keeps its length.
expect_equal "$(errors "come at 4 p.m." "come at 4 PM")" 0/5
expect_equal "$(errors "come at 4 PM" "COME AT FOUR P M")" 0/4
expect_equal "$(errors "I do not know, and I don't mind" "I don't know and I do not mind")" 0/8
expect_equal "$(errors "it's OK, Dr Who cannot" "it is okay doctor who can't")" 0/5
expect_equal "$(errors "ring three one two five five five zero one four two" "ring (312) 555-0142")" 0/11
expect_equal "$(errors "ring 1-312-555-0142" "ring one three one two five five five zero one four two")" 0/12
# What changes the meaning stays an error.
expect_equal "$(errors "I can go" "I can't go")" 1/3
expect_equal "$(errors "the cat's bowl" "the cat is bowl")" 2/3
expect_equal "$(errors "a b c" "a d c")" 1/3
expect_equal "$(errors "two pairs" "too pears")" 2/2
expect_equal "$(errors "two pairs" "too bears" --homophones)" 1/2
expect_equal "$(errors "I do not, Ann" "i don't ann" --no-normaliser)" 2/4
expect_equal "$(errors "kitten on" "sitting on" --characters)" 3/9

# Parts of a test, a second reference, and a folder as the first.
mkdir -p takes/{F1,M1}
while read -r file text; do touch "takes/$file.wav" && echo "$text" >"takes/$file.txt"; done <<'END'
F1/1 yes
F1/2 um I want want tea
M1/1 open the door
END
printf '%s\n' "F1_1 I guess so" "F1_2 I want tea" "M1_1 open a door" >heard
printf '%s\n' "F1_1 yes" "F1_2 I want tea" "M1_1 open the door" >fluent
printf '%s\n' "F1 very low" "M1,mid" >groups
expect_equal "$(meant score takes heard --by-length --groups groups | cut -d '[' -f 1 | xargs)" \
  "single words: %WER 300.00 sentences: %WER 37.50 mid: %WER 33.33 very low: %WER 83.33 %WER 66.67"
expect_contains "$(meant score takes heard --second-reference fluent)" "[ 4 / 7,"
# "yes" costs only its one word there.
expect_contains "$(meant score takes heard --second-reference fluent --sap)" "SAP: %WER 28.57"
expect_equal "$(meant score takes heard --format json | jq -c '[.total.words.errors, .utterances[2].id, .utterances[2].characters.errors]')" '[6,"M1_1",3]'
head -n 2 fluent >short
expect_failure 1 'the second reference lacks "M1_1"' meant score takes heard --second-reference short

python=${XDG_CACHE_HOME:-$HOME/.cache}/meant/python/bin/python
"$python" -c "import jiwer" 2>/dev/null || skip "all passed but the comparison with jiwer, which is absent"
awk '{ print NR, $0 }' "$root/models/prompts.txt" | tr '[:upper:]' '[:lower:]' >said
awk '{ if (NR % 3 == 0) $3 = ""; if (NR % 4 == 0) $2 = "um " $2; if (NR % 5 == 0) $NF = "it"; $0 = $0; $1 = $1; print }' said >heard
expect_equal "$(meant score said heard --no-normaliser | cut -d ' ' -f 2)" "$("$python" -c "
import jiwer
said, heard = ([line.split(' ', 1)[1] for line in open(name).read().splitlines()] for name in ('said', 'heard'))
print(f'{100 * jiwer.wer(said, heard):.2f}')")"
