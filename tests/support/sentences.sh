# shellcheck shell=bash
# Three simulated sentences with no silence at their ends, and a language for them: takes/{1,2,3}.wav
# with their .txt, text, lexicon.txt and lm.arpa. Source it after cli.sh.
# shellcheck source=tests/support/speaker.sh disable=SC2154
source "$root/tests/support/speaker.sh"

sentences=("OPEN THE WINDOW" "I WANT SOME WATER" "CALL MY SISTER NOW")
mkdir takes
for n in 1 2 3; do
  flite -voice rms -t "${sentences[n - 1],,}" -o said.wav
  sox -D said.wav takes/$n.wav silence 1 0.01 1% reverse silence 1 0.01 1% reverse
  echo "${sentences[n - 1]}" | tee takes/$n.txt | sed "s/^/$n /" >>text
done
cat >lexicon.txt <<'END'
CALL K AO L
I AY
MY M AY
NOW N AW
OPEN OW P AH N
SISTER S IH S T ER
SOME S AH M
THE DH AH
WANT W AA N T
WATER W AO T ER
WINDOW W IH N D OW
END
meant lm --data takes --lexicon lexicon.txt --out lm.arpa 2>/dev/null
language=(--lexicon lexicon.txt --lm lm.arpa)

make_profile() { meant enroll --data takes "${language[@]}" "${quickly[@]}" --out s.profile 2>/dev/null; }
