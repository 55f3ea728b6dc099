#!/usr/bin/env bash
# meant dictate on recordings that are played end to end: its errors beside those from files, the
# commands that it obeys and imagines, and what gets in of a second talker.
# usage: [PROFILES=DIR] [SPEAKERS=REGEX] bench/dictation.sh TASKS
#
# Profiles are kept in $PROFILES, if that is given.
source "$(dirname "$0")/common.sh"
pretrained=${PRETRAINED:-parakeet,whisper-small}
quietly "$MEANT" fetch "$pretrained" >/dev/null
"$root/tools/install.sh" python-tests
python=${XDG_CACHE_HOME:-$HOME/.cache}/meant/python/bin/python
mkdir -p "${PROFILES:=$scratch}"

# usage: profile_for NAME DATA
profile_for() {
  profile=$PROFILES/$1.profile
  [[ -e $profile ]] || quietly "$MEANT" enroll --data "$2" --pretrained "$pretrained" --out "$profile"
}
# usage: play TEMPLATES|"" WAV...
play() { quietly "$python" "$root/bench/played.py" "${@:2}" -- "$MEANT" dictate --profile "$profile" ${1:+--commands "$1"}; }
words_in() { awk '{ words += NF - 1 } END { print words + 0 }' "$@"; }
# Pauses may join or part recordings, so each speaker's words are scored as one text.
# usage: as_one NAME <TEXT
as_one() { echo "$1 $(cut -s -d ' ' -f 2- | sed 's/\[[^]]*\]//g' | tr '\n' ' ')"; }

commands=("full stop" comma "question mark" "new line" "scratch that" undo "pick one" "pick two" "say it" clear)
dysarthric=("$tasks"/dysarthric-open/*a)
for n in "${!dysarthric[@]}"; do
  speaker=${dysarthric[n]} name=${dysarthric[n]##*/}
  [[ $name =~ ${SPEAKERS-} ]] || continue
  say "playing $name"
  profile_for "$name" "$speaker/enroll"
  as_wav "$speaker/test" "$name"
  # They never said the commands, so ten single words of their enrolment stand for them.
  sample_of "$speaker/enroll" taught
  awk 'NR == FNR { tested[$2]; next } NF == 2 && !($2 in tested) && !seen[$2]++ && n++ < 10 { print $1 }' \
    "$speaker/test/text" "$speaker/enroll/text" >ids
  paste -d ' ' ids <(printf '%s\n' "${commands[@]}") | grep -v '^ ' >taught/text
  recordings_of "$speaker/enroll" | grep -wFf ids >taught/wav.scp
  quietly "$MEANT" commands enroll --data taught --out templates

  as_one "$name" <"$speaker/test/text" >>reference
  quietly "$MEANT" transcribe --profile "$profile" "$name"/*.wav | as_one "$name" >>files
  play "" "$name"/*.wav | tee -a played | as_one "$name" >>live
  play templates "$name"/*.wav >>played-taught

  as_wav "${dysarthric[(n + 1) % ${#dysarthric[@]}]}/test" "impaired-$name"
  learners=("$tasks"/learners-open/*)
  for other in "${learners[@]:4*n:4}"; do as_wav "$other/test" "typical-$name"; done
  for other in typical impaired; do
    mapfile -t turns < <(paste -d '\n' <(printf '%s\n' "$name"/*.wav | head -n 30) <(printf '%s\n' "$other-$name"/*.wav | head -n 30))
    play "" "${turns[@]}" | sed -n '2~2p' >heard
    cat heard >>$other.heard
    cut -d ' ' -f 1 heard | grep -hwFf - "$tasks"/{learners-open/*,dysarthric-open/*a}/test/text >>$other.said
  done
done
if [[ -e reference ]]; then
  figure "Word errors live, %, beside those from files" "$(word_error_rate reference live)" "$(word_error_rate reference files)" "within 2"
  figure "Recordings taken for a command, beside all" "$(grep -c '\[' played)" "$(wc -l <played)" "at most 0.01"
  figure "  with ten of their own short words taught" "$(grep -c '\[' played-taught)" "$(wc -l <played)" ""
  for other in typical impaired; do
    figure "Words that got in from a second talker ($other), beside those said" "$(words_in $other.heard)" "$(words_in $other.said)" ""
  done
fi

for name in {awb,rms,slt}-severe; do
  [[ $name =~ ${SPEAKERS-} ]] || continue
  say "playing $name"
  for _ in {1..8}; do printf '%s\n' "${commands[@]}"; done >lines
  "$root/egs/simulated/local/make_speaker.sh" --voice "${name%-*}" --severity severe --seed "${SEED:-1}" --say lines . "$name"
  profile_for "$name" "$name/enroll"
  # The first three takes of each command teach it.
  sample_of "$PWD/$name/said" taught
  sed -i '31,$d' taught/{text,wav.scp}
  quietly "$MEANT" commands enroll --data taught --out templates
  takes=("$name"/said/wav/*.wav)
  play templates "${takes[@]:30}" | cut -d ' ' -f 2- | paste - <(sed '1,30d; s/one/1/; s/two/2/' lines) >>commanded
  play templates "$name"/test/wav/*.wav >>simulated
done
[[ -e commanded ]] || exit 0
figure "Taught commands obeyed, beside those said (simulated)" "$(awk -F '\t' '$1 == "[" $2 "]"' commanded | wc -l)" "$(wc -l <commanded)" "at least 0.9"
figure "Their sentences taken for a command, beside all" "$(grep -c '\[' simulated)" "$(wc -l <simulated)" "at most 0.01"
