#!/usr/bin/env bash
# Makes a simulated impaired speaker: a Flite voice that says "the X is Y the Z" slowly, with
# pauses, noise and planted habits of mispronunciation. In another language it is a voice of
# eSpeak NG. The same options give the same bytes.
set -euo pipefail
export LC_ALL=C
here=$(dirname "$0")

usage() {
  cat >&2 <<'END'
usage: make_speaker.sh [OPTION VALUE...] FOLDER NAME
Writes FOLDER/{lexicon.txt,lm.arpa} and replaces FOLDER/NAME/{habits,enroll,test}. For another
language than English, phonemes.txt takes the place of the lexicon, with eSpeak NG's names of phones.
  --language  en, fi, ms or ro (en)
  --voice     awb, kal16, rms or slt (rms); in another language, m1 to m7 or f1 to f5
  --severity  none, mild, moderate or severe (moderate)
  --seed      with NAME, decides the habits and the sentences (1)
  --enroll    sentences for enrolment (34)
  --test      sentences for testing (40)
  --say       a file of lines of up to six words, to be said into FOLDER/NAME/said
  --jobs      cores to use (all)
END
  exit 2
}

language=en voice=rms severity=moderate seed=1 enroll=34 test=40 say=/dev/null jobs=$(nproc)
while [[ ${1-} == --* ]]; do
  [[ $# -ge 2 && $1 =~ ^--(language|voice|severity|seed|enroll|test|say|jobs)$ ]] || usage
  declare "${1#--}=$2"
  shift 2
done
[[ $# == 2 && $2 =~ ^[A-Za-z0-9_-]+$ && $language/$voice =~ ^(en/(awb|kal16|rms|slt)|[a-z]+/(m[1-7]|f[1-5]))$ ]] || usage
words=$here/words-$language.txt
[[ $language != en ]] || words=$here/words.txt
[[ -f $words ]] || usage
[[ "$seed $enroll $test $jobs" =~ ^[0-9]+(\ [1-9][0-9]*){3}$ ]] || usage
folder=$1 name=$2
speaker=$folder/$name
awk=${AWK:-awk}
cmudict=/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict

# usage: say_by_flite WAV STRETCH WORD...
say_by_flite() {
  local entries=$1.lexicon text='' word
  for word in "${@:3}"; do
    if [[ $word == , ]]; then
      text=${text%,},
    else
      text+=" ${word%%,*}"
      word=${word/,/ : }
      echo "${word//,/ }"
    fi
  done >"$entries"
  flite -voice "$voice" -add_lex "$entries" --setf duration_stretch="$2" -t "$text" -o "$1" &&
    rm "$entries"
}

say_by_espeak() {
  local text="[[${*:3}]]" usual_rate=165
  espeak-ng -v "$language+$voice" -s $((usual_rate * 100 / 10#${2/./})) --stdout "${text// , /]], [[}" |
    sox -R -V1 -v 0.8 - -r 16000 "$1"
}

# usage: synthesize WAV STRETCH NOISE_START WORD...      (a line from sentences.awk)
synthesize() {
  local clean=$1.clean.wav say=say_by_flite
  [[ $language == en ]] || say=say_by_espeak
  $say "$clean" "$2" "${@:4}" &&
    sox -R -m -v 0.7 "$clean" -v 1 "|sox -R noise.wav -p trim $3 $(soxi -D "$clean")" -b 16 "$1" &&
    rm "$clean"
}
export -f say_by_flite say_by_espeak synthesize
export language voice

# Prints each word and its phones. Marks of stress and length stand alone, so habits pass them over.
pronounce() {
  local all
  all=$(sed '/^#/d; s/^[^ ]* //' "$words" | cat - "$say" | tr -s ' ' '\n')
  paste -d ' ' <(echo "$all") <(espeak-ng -q -x -b 1 --sep=' ' -v "$language" <<<"$all" |
    sed "s/,//g; s/'/' /g; s/[:;]/ &/g")
}

draw=("$awk" -v name="$name" -v seed="$seed" -f "$here/random.awk")
lexicon=$folder/lexicon.txt phonemes=''
[[ $language == en ]] || lexicon=$folder/phonemes.txt cmudict=/dev/null phonemes=$(pronounce)
habits=$(PHONEMES=$phonemes "${draw[@]}" -v severity="$severity" -f "$here/habits.awk")
rm -rf "$speaker"/{enroll,test,said}
mkdir -p "$speaker"/{enroll,test}/wav
[[ ! -s $say ]] || mkdir -p "$speaker/said/wav"
echo "$habits" >"$speaker/habits"
if [[ $language == en ]]; then
  OUT=$folder "$awk" -f "$here/frame.awk" "$words" "$cmudict"
else
  echo "$phonemes" >"$lexicon"
  "$awk" -f "$here/slots.awk" "$words" >"$folder/lm.arpa"
fi
recordings=$(OUT=$speaker "${draw[@]}" -v enroll="$enroll" -v test="$test" -v language="$language" \
  -f "$here/sentences.awk" "$words" "$lexicon" "$speaker/habits" "$cmudict" "$say")

cd "$speaker"
sox -R -n -r 16000 -c 1 -b 16 noise.wav synth 30 pinknoise vol 0.015
xargs -L 1 -P "$jobs" bash -c 'synthesize "$@"' synthesize <<<"${recordings//\'/\\\'}"
rm noise.wav
