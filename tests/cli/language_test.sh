#!/usr/bin/env bash
# --language, from enrolment to scores, with whisper-tiny. The voices are simulated.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

# Scores read numbers in the language, and count characters where it has no spaces.
echo "a Tengo 2 hijos." >said && echo "a tengo dos hijos" >heard
expect_contains "$(meant score --language es said heard)" "%WER 0.00 [ 0 / 3"
echo "a 我有2个孩子。" >said && echo "a 我 有 二个 孩纸" >heard
expect_contains "$(meant score --language zh said heard)" "%CER 16.67 [ 1 / 6"
expect_failure 1 'there is no language "xx"' meant score --language xx said heard

command -v espeak-ng >/dev/null || skip "all passed but speech, which needs espeak-ng"
HF_HUB_OFFLINE=1 meant fetch whisper-tiny &>/dev/null || skip "all passed but speech, which needs whisper-tiny"
# usage: say NAME TEXT [LANGUAGE]
say() {
  espeak-ng -v "${3:-es}" -s 135 --stdout "$2" | sox -R -V1 -v 0.7 - -r 16000 dry.wav pad 0.3 0.3
  sox -R -V1 dry.wav hiss.wav synth brownnoise vol 0.003
  sox -R -V1 -m -v 1 dry.wav -v 1 hiss.wav "$1.wav"
}
# usage: field FILTER FLAG_OR_FILE...
field() { meant transcribe --format json "${@:2}" 2>/dev/null | jq -r "$1"; }

mkdir takes
n=0
while read -r line; do
  say "takes/$((++n))" "$line" && echo "$line" >"takes/$n.txt"
done < <(head -n 11 "$root/models/languages/es/prompts.txt" && echo "Tengo 2 hijos.")

# Text in another language is named, and teaches no English profile.
expect_failure 1 "is in Spanish, and not in English; give --language es" meant enroll --data takes --out es.profile
expect_contains "$(meant check --data takes 2>/dev/null || true)" "give --language es"
expect_contains "$(meant check --language es --data takes 2>/dev/null)" "0 errors"
expect_failure 1 "Spanish needs a pretrained model" meant enroll --language es --pretrained none --data takes --out es.profile
expect_failure 1 "does not know Zulu" meant transcribe --language zu --pretrained whisper-tiny takes/1.wav

# The profile remembers it, also through a correction.
meant enroll --language es --pretrained whisper-tiny --data takes --out es.profile 2>/dev/null
mkdir more && say more/1 "Hace mucho calor" && echo "Hace mucho calor" >more/1.txt
meant enroll --from es.profile --data more --no-training --out es.profile 2>/dev/null
expect_equal "$(field .text --profile es.profile takes/12.wav)" "tengo dos hijos"
expect_contains "$(field .display --profile es.profile takes/6.wav)" "Puedes apagar la luz"
expect_failure 1 "the profile is in Spanish" meant transcribe --profile es.profile --language fr takes/1.wav

# A list turns no sentence into its listed opposite.
printf '%s\n' "Quiero comer ahora" "No tengo frío" "Abre la puerta" "Café con leche" "Tengo dos hermanos" >list.txt
others=("no quiero comer ahora" "tengo frío" "cierra la puerta" "café sin leche" "tengo tres hermanos")
for n in "${!others[@]}"; do say "other$n" "${others[n]}"; done
expect_equal "$(field .text --profile es.profile --phrases list.txt other?.wav)" "$(printf '%s\n' "${others[@]}")"

# A name comes back as it was typed, among words that no list has.
printf '%s\n' "Zoë" "Karlos" >names.txt
say name1 "Esta tarde viene Zoe" && say name2 "Quiero hablar con Carlos"
expect_equal "$(field .display --profile es.profile --phrases names.txt name?.wav | paste -s -d/)" \
  "Esta tarde viene Zoë./Quiero hablar con Karlos."

# A closed grammar works with pronunciations from eSpeak NG, from a lexicon, and from letters.
printf '%s\n' "Tengo 3 hermanos" "Tengo 2 hermanas" "Cierra la puerta" >all.txt
meant lm --language es --text all.txt --out all.arpa 2>/dev/null
printf '%s\n' "tengo t e N g o" "tres t r e s" "hermanos e r m a n o s" "dos d o s" >lexicon.txt
closed=(transcribe --language es --pretrained whisper-tiny --lm all.arpa other4.wav)
expect_equal "$(meant "${closed[@]}" 2>/dev/null)" "other4 tengo tres hermanos"
expect_equal "$(meant "${closed[@]}" --lexicon lexicon.txt 2>/dev/null)" "other4 tengo tres hermanos"
expect_equal "$(PATH=/nowhere "$MEANT" "${closed[@]}" 2>/dev/null)" "other4 tengo tres hermanos"

# whisper-tiny knows little Hindi, and would rather spell out Chinese byte by byte.
say hindi "मुझे पानी चाहिए" hi
expect_equal "$(field '[.alternatives[].text | test("\\p{Han}")] | any' --language hi --pretrained whisper-tiny hindi.wav)" false

# Another script, in a transcript and in captions.
say russian "Спасибо большое" ru
expect_contains "$(meant caption --language ru --pretrained whisper-tiny russian.wav)" "Спасибо большое"
