#!/usr/bin/env bash
# The generator of simulated speakers: repeatable, and true to the habits that it lists.
source "$(dirname "$0")/../support/cli.sh"
make_speaker=$root/egs/simulated/local/make_speaker.sh
few=(--voice kal16 --enroll 2 --test 2)

AWK=mawk "$make_speaker" "${few[@]}" --severity severe "with mawk" one
AWK=gawk "$make_speaker" "${few[@]}" --severity severe "with gawk" one
diff -r "with mawk" "with gawk"
expect_equal "$(soxi -r "with mawk/one/test/wav/one-004.wav")" 16000
expect_equal "$(grep -c ^substitute "with mawk/one/habits")" 14
"$make_speaker" "${few[@]}" --severity severe --seed 2 reseeded one
if cmp -s {"with mawk",reseeded}/one/habits; then fail "the seed changes nothing"; fi

# With no habits, the phones spoken are the dictionary's.
"$make_speaker" "${few[@]}" --severity none typical two
expect_equal "$(<typical/two/test/spoken)" "$(awk '
  NR == FNR { word = $1; $1 = ""; if (!(word in phones)) phones[word] = $0; next }
  { printf "%s", $1; for (i = 2; i <= NF; i++) printf "%s", phones[$i]; print "" }
' typical/lexicon.txt typical/two/test/text)"

# Habits apply at their rates, in a thousand sentences that each start with THE and hold IS.
mkdir -p planted/{enroll,test}
printf '%s\n' 'stretch 1' 'substitute DH ZH 0.7' 'delete NG final 1' 'insert Z OY 1' >habits
local_files=$root/egs/simulated/local
OUT=planted awk -v name=three -v seed=1 -v enroll=0 -v test=1000 -f "$local_files/random.awk" \
  -f "$local_files/sentences.awk" "$local_files/words.txt" typical/lexicon.txt habits >/dev/null
expect_near "$(grep -c '^three-[0-9]* ZH' planted/test/spoken)" 700 50
expect_equal "$(grep -c 'IH Z OY' planted/test/spoken)" 1000
expect_no_match "$(<planted/test/spoken)" NG

# In another language likewise, by eSpeak NG.
for awk in gawk mawk; do
  AWK=$awk "$make_speaker" "${few[@]}" --language "fi" --voice f3 --severity severe "finnish-$awk" one
done
diff -r finnish-{gawk,mawk}
expect_equal "$(awk '{ print NF }' finnish-gawk/one/test/text | sort -u)" 5
expect_equal "$(soxi -r finnish-gawk/one/test/wav/one-004.wav)" 16000

expect_failure 2 'mild, moderate or severe' "$make_speaker" --severity awful refused four
